-- Lays out the variables of the regressions that move firms (equations 10 and 11 of Cuesta-Mora and
-- Gómez, 2025). A row per firm and fiscal year that follows another, up to the starting year.
with firm_years as (
    select all_years.* from {{ ref('core_firm_years') }} as all_years
    inner join {{ ref('run_scope') }} as scope on all_years.fiscal_year <= scope.stress_start_year
)

select
    this_year.firm_id,
    this_year.fiscal_year,
    this_year.sector,
    this_year.log_sales_change,
    this_year.log_costs_change,
    this_year.debt_to_lagged_assets,
    this_year.log_market_value_change,
    last_year.log_sales_change as lag_log_sales_change,
    last_year.log_costs_change as lag_log_costs_change,
    last_year.debt_to_lagged_assets as lag_debt_to_lagged_assets,
    last_year.sales_to_lagged_assets as lag_sales_to_lagged_assets,
    last_year.profit_to_lagged_assets as lag_profit_to_lagged_assets,
    last_year.log_assets as lag_log_assets,
    history.gdp_growth,
    history.credit_boom,
    {{ log_of('(1 + history.stock_return)') }} as log_stock_return
from firm_years as this_year
inner join firm_years as last_year
    on this_year.firm_id = last_year.firm_id and this_year.fiscal_year = last_year.fiscal_year + 1
left join {{ ref('scenario_history') }} as history on this_year.fiscal_year = history.year
cross join {{ ref('settings') }} as settings
-- Where costs dwarf sales, as in a research firm, sales swing wildly and costs do not follow.
-- Those few firms would set the cost elasticity of all the others.
where last_year.cost_to_sales <= settings.max_cost_to_sales
