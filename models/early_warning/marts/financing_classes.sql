-- Classes firms as hedge, speculative or Ponzi by what their earnings cover, after Minsky.
-- A row per indebted firm and fiscal year that reports the accounts needed.
with indebted as (
    select
        *,
        -- Operating cash flow is often after interest, which would count interest twice.
        operating_profit + coalesce(depreciation, 0) as earnings
    from {{ ref('warning_firm_years') }}
    where financial_debt > 0 and operating_profit + financial_costs + short_term_debt is not null
)

select
    firm_id,
    fiscal_year,
    sector,
    case
        when earnings >= financial_costs + short_term_debt then 'hedge'
        when earnings >= financial_costs then 'speculative'
        else 'ponzi'
    end as financing_class,
    depreciation is null as is_depreciation_missing,
    financial_debt,
    {{ is_synthetic() }} as is_synthetic
from indebted
order by firm_id, fiscal_year
