-- Gives each firm-year its size class, and any reason that it cannot be simulated.
-- A row per firm and fiscal year, up to the starting year.
with firm_years as (
    select all_years.* from {{ ref('core_firm_years') }} as all_years
    inner join {{ ref('run_scope') }} as scope on all_years.fiscal_year <= scope.stress_start_year
),

sizes as (
    select
        fiscal_year,
        quantile_cont(total_assets, [0.5, 0.9]) as limits
    from firm_years
    group by fiscal_year
)

select
    firm_years.firm_id,
    firm_years.fiscal_year,
    case
        when firm_years.total_assets <= sizes.limits[1] then 'small'
        when firm_years.total_assets <= sizes.limits[2] then 'medium'
        else 'large'
    end as size_class,
    case
        when firm_years.is_insolvent then 'already_insolvent'
        when firm_years.sales is null then 'missing_sales'
        when firm_years.operating_profit is null then 'missing_operating_profit'
        when firm_years.net_profit is null and firm_years.pretax_profit is null
            then 'missing_net_profit'
        when firm_years.financial_debt is null then 'missing_debt'
        when firm_years.financial_debt < 0 then 'negative_debt'
        when firm_years.financial_debt > firm_years.total_liabilities * (1 + 1e-9)
            then 'debt_above_liabilities'
        when firm_years.net_cash is null then 'missing_cash'
        when firm_years.has_negative_costs then 'negative_costs'
    end as exclusion
from firm_years
inner join sizes on firm_years.fiscal_year = sizes.fiscal_year
