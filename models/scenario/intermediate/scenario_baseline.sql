-- Picks the scenario that every other is compared with: the user's, or else one that is added.
-- One row, or none when no scenario can run.

with runnable as (
    select
        paths.scenario,
        listed.origin,
        listed.last_horizon,
        bool_or(paths.is_static) as is_static,
        list_has_any(listed.variables, ['stock_index', 'stock_return']) as moves_stocks
    from {{ ref('scenario_given_paths') }} as paths
    inner join {{ ref('scenario_given_list') }} as listed using (scenario)
    where paths.problem is null
    group by all
),

named as (
    select runnable.scenario from runnable
    cross join {{ ref('settings') }} as settings
    where {{ is_named_as_baseline('runnable.scenario') }}
        or (runnable.origin = 'generated' and runnable.scenario like '%baseline')
        or list_contains(
            json_extract_string(settings.as_json, '$.commodity_scenarios.*.baseline'),
            runnable.scenario
        )
    order by
        lower(runnable.scenario) != 'baseline', runnable.origin = 'generated', runnable.scenario
    limit 1
),

ordinary as (
    select
        coalesce({{ reference_growth() }}, avg(history.gdp_growth order by history.year), 0)
            as gdp_growth,
        exp(avg({{ log_of('(1 + history.stock_return)') }} order by history.year)) - 1
            as stock_return
    from {{ ref('scenario_history') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year > scope.stress_start_year - 20
),

-- A baseline of the user's that cannot run keeps its name.
free_name as (
    select
        list_filter(
            ['baseline', 'no_shock', 'no_shock_added'],
            lambda name: not list_contains(list(lower(scenario)), name)
        )[1] as scenario
    from {{ ref('scenario_given_list') }}
),

added as (
    select
        max(free_name.scenario) as scenario,
        true as is_added,
        max(runnable.last_horizon) as last_horizon,
        -- Like the scenarios, it moves with the economy or stands still.
        if(bool_and(runnable.is_static), null, max(ordinary.gdp_growth)) as gdp_growth,
        max(ordinary.stock_return) filter (where runnable.moves_stocks) as stock_return
    from runnable
    cross join ordinary
    cross join free_name
    where not exists (select 1 from named)
    having count(*) > 0
)

select * from added  -- noqa: AM07
union all by name
select
    scenario,
    false as is_added
from named
