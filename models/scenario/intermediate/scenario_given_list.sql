-- Lists the written, replayed and generated scenarios, and stops on a name that is taken.
-- A row per scenario.
with listed as (
    select
        scenario,
        'written' as origin,
        -- The Federal Reserve's paths end with one quarter of a further year, which is left out.
        greatest(1, max(horizon) filter (where period = periods_per_year)) as last_horizon,
        list(distinct variable) filter (where value is not null) as variables,
        null as problem
    from {{ ref('stg_scenarios') }}
    group by scenario
    {% for origin, relation in {
        'replayed': ref('stress_replayed_values'), 'generated': ref('scenario_generated_values'),
    }.items() %}
        union all
        select
            scenario,
            '{{ origin }}' as origin,
            max(horizon) as last_horizon,
            list(distinct variable) filter (where value is not null) as variables,
            {{ 'max(problem)' if origin == 'generated' else 'null' }} as problem
        from {{ relation }}
        group by scenario
    {% endfor %}
)

select
    case
        when scenario = 'observed' or count(*) over (partition by scenario) > 1
            then {{ stop_with("format(
                'The scenario name ''{}'' is taken. Rename it in scenarios, or in the setting '
                || 'that defines it.', scenario)") }}
        else scenario
    end as scenario,
    origin,
    last_horizon,
    coalesce(variables, []) as variables,
    problem
from listed
