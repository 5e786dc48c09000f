-- Gives the macro path of each scenario that runs, the baseline included, and marks years worse
-- than any in the sample. A row per scenario and horizon.

with added as (
    select
        baseline.scenario,
        cast(unnest(range(1, baseline.last_horizon + 1)) as integer) as horizon,
        baseline.gdp_growth,
        opening.policy_rate,
        {% for name in ['policy_rate', 'credit_spread', 'exchange_rate'] %}
            0 as {{ name }}_change,
        {% endfor %}
        coalesce(baseline.stock_return, 0) as stock_return,
        opening.credit_boom,
        opening.macro_covariate,
        baseline.gdp_growth is null as is_static,
        true as is_policy_rate_held,
        not is_static and opening.credit_boom is not null as is_credit_boom_held,
        not is_static and baseline.stock_return is null and opening.stock_return is not null
            as is_stock_index_held
    from {{ ref('scenario_baseline') }} as baseline
    cross join {{ ref('run_scope') }} as scope
    left join {{ ref('scenario_history') }} as opening on scope.stress_start_year = opening.year
    where baseline.is_added
),

paths as (
    select * exclude (problem) from {{ ref('scenario_given_paths') }}
    where problem is null
    union all by name
    select
        added.*,
        scope.stress_start_year + added.horizon as year
    from added
    cross join {{ ref('run_scope') }} as scope
),

borrowed as (
    select coalesce(list(equation), []) as equations from {{ ref('scenario_equations') }}
    where is_reference
),

own_sample as (
    select
        min(gdp_growth) as gdp_growth,
        min(log_stock_return) filter (where log_market_value_change is not null) as log_stock_return
    from {{ ref('scenario_regression_panel') }}
),

-- The worst of the years that the slopes were estimated on. For the reference ones, those are
-- Brazil's 2020 and the US stock market's 2008.
sample as (
    select
        if(list_contains(borrowed.equations, 'sales'), -0.039, own_sample.gdp_growth) as gdp_growth,
        if(list_contains(borrowed.equations, 'market_value'), -0.49, own_sample.log_stock_return)
            as log_stock_return
    from own_sample
    cross join borrowed
)

select
    paths.*,
    coalesce(
        paths.gdp_growth < sample.gdp_growth - 1e-9
        or paths.stock_return < least(exp(sample.log_stock_return) - 1, 0) - 1e-9
        and sample.log_stock_return is not null,
        false
    ) as is_extrapolation
from paths
cross join sample
