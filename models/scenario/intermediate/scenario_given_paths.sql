-- Works out the macro drivers of each written, replayed or generated scenario, or the `problem`
-- that keeps it from running. A row per scenario and horizon.
with gap as (
    select * from {{ ref('scenario_credit_path_gaps') }}
),

needs as (
    select
        coalesce(bool_or(term = 'credit_boom'), false) as needs_boom,
        coalesce(bool_or(term = 'log_stock_return'), false) as needs_stocks
    from {{ ref('scenario_equations') }}
    where estimate is not null
),

opening as (
    select
        scope.stress_start_year as year,
        history.* exclude (year)
    from {{ ref('run_scope') }} as scope
    left join {{ ref('scenario_history') }} as history on scope.stress_start_year = history.year
),

horizons as (
    select
        scenarios.scenario,
        scenarios.problem,
        list_has_any(scenarios.variables, {{ direct_shocks() }})
        and not list_contains(scenarios.variables, 'gdp_growth') as is_static,
        list_contains(scenarios.variables, 'policy_rate') as moves_rate,
        list_contains(scenarios.variables, 'credit_spread') as moves_spread,
        list_has_any(scenarios.variables, ['credit_boom', 'credit_to_gdp']) as moves_credit,
        list_has_any(scenarios.variables, ['stock_return', 'stock_index']) as moves_stocks,
        list_contains(scenarios.variables, 'exchange_rate') as moves_currency,
        list_contains(scenarios.variables, settings.macro_covariate) is true as moves_covariate,
        cast(unnest(range(1, scenarios.last_horizon + 1)) as integer) as horizon
    from {{ ref('scenario_given_list') }} as scenarios
    cross join {{ ref('settings') }} as settings
),

pivoted as (
    select
        scenario,
        horizon,
        {{ macro_columns() }}
    from {{ ref('scenario_given_values') }}
    where sector = 'all'
    group by scenario, horizon
),

paths as (
    select
        horizons.scenario,
        horizons.horizon,
        opening.year + horizons.horizon as year,
        pivoted.gdp_growth,
        pivoted.inflation,
        if(horizons.moves_rate, pivoted.policy_rate, opening.policy_rate) as policy_rate,
        if(horizons.moves_rate, pivoted.policy_rate - opening.policy_rate, 0) as policy_rate_change,
        if(horizons.moves_spread, pivoted.credit_spread - opening.credit_spread, 0)
            as credit_spread_change,
        if(horizons.moves_currency, pivoted.exchange_rate / opening.exchange_rate - 1, 0)
            as exchange_rate_change,
        if(horizons.moves_stocks, coalesce(
            pivoted.stock_return,
            pivoted.stock_index / lag(pivoted.stock_index, 1, opening.stock_index) over (
                partition by horizons.scenario order by horizons.horizon
            ) - 1
        ), 0) as stock_return,
        case
            when not horizons.moves_credit then opening.credit_boom
            when opening.has_own_boom then pivoted.own_boom
            else coalesce(pivoted.own_boom, gap.credit_boom)
        end as credit_boom,
        if(horizons.moves_covariate, pivoted.macro_covariate, opening.macro_covariate)
            as macro_covariate,
        horizons.is_static,
        not horizons.moves_rate as is_policy_rate_held,
        needs.needs_boom and not (horizons.moves_credit or horizons.is_static)
            as is_credit_boom_held,
        needs.needs_stocks and not (horizons.moves_stocks or horizons.is_static)
            as is_stock_index_held,
        horizons.problem,
        horizons.moves_covariate
    from horizons
    cross join opening
    cross join needs
    left join pivoted on horizons.scenario = pivoted.scenario and horizons.horizon = pivoted.horizon
    left join gap on horizons.scenario = gap.scenario and opening.year + horizons.horizon = gap.year
),

judged as (
    select
        paths.* exclude (problem, moves_covariate),
        case
            when paths.problem is not null then paths.problem
            when paths.gdp_growth is null and not paths.is_static
                then format('Supply its gdp_growth for horizon {}.', paths.horizon)
            {% for name, is_missing in {
                'policy_rate': 'paths.policy_rate_change is null',
                'credit_spread': 'paths.credit_spread_change is null',
                'exchange_rate': 'paths.exchange_rate_change is null',
                'stock_index or stock_return': 'paths.stock_return is null and needs.needs_stocks'
                    ~ ' and not paths.is_static',
                'credit series': 'paths.credit_boom is null and needs.needs_boom'
                    ~ ' and not paths.is_static',
                'macro_covariate': 'paths.macro_covariate is null and paths.moves_covariate',
            }.items() %}
                when {{ is_missing }}
                    then format(
                            'Supply its {{ name }} for horizon {}, and that of {} in macro.',
                            paths.horizon,
                            paths.year - paths.horizon
                        )
            {% endfor %}
        end as gap_in_year
    from paths
    cross join needs
),

shock_problems as (
    select
        scenario,
        max(problem) as problem
    from {{ ref('scenario_shocks') }}
    group by scenario
)

select
    judged.* exclude (gap_in_year),
    coalesce(
        shock_problems.problem,
        arg_min(judged.gap_in_year, judged.horizon) over (partition by judged.scenario)
    ) as problem
from judged
left join shock_problems on judged.scenario = shock_problems.scenario
