-- Gives borrowers' statements their industry and the month from which they are known.
-- A row per firm in the registry and fiscal year.
{% set as_filed = monthly_accounts() | reject('in', [
    'last_sales', 'profit_with_financial_income',
]) -%}

with firm_years as (
    select
        *,
        try_cast(regexp_extract(upper(industry_code), '^[A-U](\d\d)', 1) as integer) as division
    from {{ ref('core_firm_years') }}
),

industries as (
    select * from {{ ref('registry_industries') }}
),

-- Numbered as they come, so that a later borrower changes no other's key.
borrowers as (
    select
        firm_id,
        min(period) as first_reported,
        cast(row_number() over (order by first_reported, firm_id) as integer) as firm_key
    from {{ ref('monthly_pd_marks') }}
    group by firm_id
)

select
    this_year.firm_id,
    borrowers.firm_key,
    this_year.fiscal_year,
    {{ month_number(period_end('this_year')) }} as end_period,
    {{ month_number(published_on('this_year')) }} as known_period,
    -- No month of an earlier year reads it.
    greatest(borrowers.first_reported, least(end_period - 11, known_period)) // 12 as first_year,
    coalesce(
        by_code.industry,
        if(this_year.division is null, by_sector.industry, null),
        if(this_year.division is null and this_year.sector = 'unknown', 'unknown', 'other')
    ) as industry,
    last_year.sales as last_sales,
    this_year.operating_profit + coalesce(this_year.financial_income, 0)
        as profit_with_financial_income,
    this_year.{{ as_filed | join(', this_year.') }}
from firm_years as this_year
inner join borrowers on this_year.firm_id = borrowers.firm_id
cross join {{ ref('settings') }} as settings
left join firm_years as last_year
    on this_year.firm_id = last_year.firm_id and this_year.fiscal_year = last_year.fiscal_year + 1
left join industries as by_code
    on this_year.division between by_code.first_division and by_code.last_division
left join industries as by_sector on this_year.sector = by_sector.sector
