with firm_years as (
    select all_years.* from {{ ref('core_firm_years') }} as all_years
    inner join {{ ref('run_scope') }} as scope on all_years.fiscal_year <= scope.stress_start_year
),

history as (
    select * from {{ ref('stress_history') }}
)

select
    this_year.firm_id,
    this_year.fiscal_year,
    this_year.sector,
    this_year.log_sales_change,
    this_year.log_costs_change,
    this_year.debt_to_lagged_assets,
    this_year.log_market_value_change,
    (this_year.equity - last_year.equity - this_year.net_profit) / last_year.total_assets
        as equity_flow_to_lagged_assets,
    {{ clip('this_year.profit_to_lagged_assets', 0, "'inf'") }} as gain_to_lagged_assets,
    gain_to_lagged_assets - this_year.profit_to_lagged_assets as loss_to_lagged_assets,
    last_year.equity / last_year.total_assets as lag_equity_to_assets,
    {{ other_result('this_year') }} / last_year.total_assets as other_result_to_lagged_assets,
    {{ other_result('last_year') }} / last_year.total_assets as lag_other_result_to_assets,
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
left join history on this_year.fiscal_year = history.year
cross join {{ ref('settings') }} as settings
-- Where costs dwarf sales, as in a research firm, sales swing wildly and costs do not follow.
-- Those few firms would set the cost elasticity of all the others.
where last_year.cost_to_sales <= settings.max_cost_to_sales
