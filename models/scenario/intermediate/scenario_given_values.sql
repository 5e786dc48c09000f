-- Gathers the annual values of the written, replayed and generated scenarios.
-- A row per scenario, horizon, sector and variable.
with every_value as (
    select * from {{ ref('stress_written_values') }}
    union all by name
    select * from {{ ref('stress_replayed_values') }}
    union all by name
    select * exclude (problem) from {{ ref('scenario_generated_values') }}
)

select
    every_value.scenario,
    scenarios.origin,
    every_value.horizon,
    scope.stress_start_year + every_value.horizon as year,
    coalesce(every_value.sector, 'all') as sector,
    every_value.variable,
    every_value.value
from every_value
inner join {{ ref('scenario_given_list') }} as scenarios using (scenario)
cross join {{ ref('run_scope') }} as scope
where every_value.value is not null
