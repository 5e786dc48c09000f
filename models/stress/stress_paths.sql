with scope as (
    select * from {{ ref('run_scope') }}
),

annual as (
    select * from {{ ref('stress_scenario_values') }}
),

gap as (
    select * from {{ ref('stress_credit_gap') }}
),

opening as (
    select
        scope.stress_start_year as year,
        history.policy_rate,
        history.credit_boom,
        history.has_own_boom,
        exists(
            select 1 from {{ ref('stress_equations') }} as equations
            where equations.term = 'credit_boom'
        ) as needs_boom
    from scope
    left join {{ ref('stress_history') }} as history on scope.stress_start_year = history.year
),

scenarios as (
    select
        scenario,
        -- The Federal Reserve's paths end with one quarter of a further year, which is left out.
        greatest(1, max(horizon) filter (where period = periods_per_year)) as last_horizon,
        bool_or(variable = 'policy_rate' and value is not null) as moves_rate,
        bool_or(variable in ('credit_boom', 'credit_to_gdp') and value is not null) as moves_credit,
        bool_or(sector != 'all' and value is not null) as has_sector_rows
    from {{ ref('stg_scenarios') }}
    group by scenario
),

horizons as (
    select
        *,
        cast(unnest(range(1, last_horizon + 1)) as integer) as horizon
    from scenarios
),

pivoted as (
    select
        scenario,
        horizon,
        max(value) filter (where variable = 'gdp_growth') / 100 as gdp_growth,
        max(value) filter (where variable = 'policy_rate') / 100 as policy_rate,
        max(value) filter (where variable = 'credit_boom') as own_boom
    from annual
    group by all
),

paths as (
    select
        horizons.scenario,
        horizons.horizon,
        opening.year + horizons.horizon as year,
        pivoted.gdp_growth,
        if(horizons.moves_rate, pivoted.policy_rate, opening.policy_rate) as policy_rate,
        if(horizons.moves_rate, pivoted.policy_rate - opening.policy_rate, 0) as policy_rate_change,
        case
            when not horizons.moves_credit then opening.credit_boom
            when opening.has_own_boom then pivoted.own_boom
            else coalesce(pivoted.own_boom, gap.credit_boom)
        end as credit_boom,
        not horizons.moves_rate as is_policy_rate_held,
        opening.needs_boom and not horizons.moves_credit as is_credit_boom_held,
        horizons.has_sector_rows,
        opening.needs_boom
    from horizons
    cross join opening
    left join pivoted on horizons.scenario = pivoted.scenario and horizons.horizon = pivoted.horizon
    left join gap on horizons.scenario = gap.scenario and opening.year + horizons.horizon = gap.year
),

judged as (
    select
        *,
        case
            when has_sector_rows
                then 'It has rows for single sectors, which cannot be applied. Remove them.'
            when gdp_growth is null
                then format('Supply its gdp_growth for horizon {}.', horizon)
            when policy_rate is null and not is_policy_rate_held
                then format('Supply its policy_rate for horizon {}.', horizon)
            when policy_rate_change is null
                then format('Supply policy_rate for {} in macro, to start from.', year - horizon)
            when credit_boom is null and needs_boom
                then format(
                        'Supply macro''s credit series up to {}, and continue it to horizon {}.',
                        year - horizon,
                        horizon
                    )
        end as gap_in_year
    from paths
)

select
    * exclude (has_sector_rows, needs_boom, gap_in_year),
    arg_min(gap_in_year, horizon) over (partition by scenario) as problem
from judged
