-- Says which criteria of distress a firm meets.
-- A row per firm and year, for each year of accounts and the `warning_horizon` years after.
with settings as (
    select * from {{ ref('settings') }}
),

accounts as (
    select * from {{ ref('warning_firm_years') }}
),

windows as (
    select * from {{ ref('core_label_windows') }}
),

-- Each year of accounts needs its own status, and that of the years that it may warn of.
firm_years as (
    select distinct
        accounts.firm_id,
        cast(accounts.fiscal_year + unnest(range(settings.warning_horizon + 1)) as integer) as year
    from accounts
    cross join settings
),

registry as (
    select
        loans.firm_id,
        loans.year,
        max(loans.most_days_past_due) > 30 as is_past_due,
        bool_or(loans.has_weak_rating) as has_weak_rating,
        -- On a scale with none of the listed grades, every firm would pass for sound.
        bool_or(bool_or(loans.has_weak_rating)) over () as is_scale_known
    from {{ ref('stg_loan_years') }} as loans
    inner join windows
        on windows.definition = 'past_due_30'
            and loans.year between windows.first_year and windows.last_year
    group by loans.firm_id, loans.year
),

criteria as (
    select
        firm_years.firm_id,
        firm_years.year,
        if(
            windows.definition is not null,
            {{ was_insolvent('firm_years.firm_id', 'firm_years.year') }},
            null
        ) as is_insolvent,
        if(accounts.paid_in_capital > 0, accounts.equity < accounts.paid_in_capital / 2, null)
            as has_capital_loss,
        if(registry.is_scale_known, registry.has_weak_rating, null) as has_weak_rating,
        registry.is_past_due
    from firm_years
    left join windows
        on windows.definition = 'insolvency'
            and firm_years.year between windows.first_year and windows.last_year
    left join accounts
        on firm_years.firm_id = accounts.firm_id and firm_years.year = accounts.fiscal_year
    left join registry on firm_years.firm_id = registry.firm_id and firm_years.year = registry.year
)

select
    criteria.*,
    list_bool_or([
        if('insolvency' in settings.distress_criteria, criteria.is_insolvent, null),
        if('capital_loss' in settings.distress_criteria, criteria.has_capital_loss, null),
        if('weak_rating' in settings.distress_criteria, criteria.has_weak_rating, null),
        if('past_due' in settings.distress_criteria, criteria.is_past_due, null)
    ]) as is_distressed,
    {{ is_synthetic() }} as is_synthetic
from criteria
cross join settings
order by criteria.firm_id, criteria.year
