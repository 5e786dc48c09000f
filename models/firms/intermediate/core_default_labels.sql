-- Says whether a firm was in default, in each year of its accounts and the year after.
-- A row per firm, year and definition of default.
with windows as (
    select * from {{ ref('core_label_windows') }}
),

worst_arrears as (
    select
        firm_id,
        year,
        max(most_days_past_due) as days_past_due
    from {{ ref('stg_loan_years') }}
    group by all
),

-- Each year of accounts needs its own status, and the next year's as its outcome.
firm_years as (
    select distinct
        firm_id,
        unnest([fiscal_year, fiscal_year + 1]) as year
    from {{ ref('stg_accounts') }}
),

observed as (
    select
        firm_years.firm_id,
        firm_years.year,
        worst_arrears.days_past_due,
        {{ was_insolvent('firm_years.firm_id', 'firm_years.year') }} as was_insolvent
    from firm_years
    left join worst_arrears
        on firm_years.firm_id = worst_arrears.firm_id and firm_years.year = worst_arrears.year
)

select
    observed.firm_id,
    observed.year,
    windows.definition,
    case
        when observed.year not between windows.first_year and windows.last_year then null
        when windows.definition = 'past_due_30' then observed.days_past_due >= 30
        when windows.definition = 'past_due_90' then observed.days_past_due >= 90
        when windows.definition = 'insolvency' then observed.was_insolvent
        when windows.definition = 'non_performing'
            then {{ is_non_performing('observed.days_past_due', 'observed.was_insolvent') }}
    end as is_default
from observed
cross join windows
