-- Lists the scenarios, with their origin and length. A row per scenario, and one for `observed`.
select
    scenario,
    origin,
    last_horizon as years,
    is_baseline,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('scenario_list') }}
union all
select
    'observed' as scenario,
    'observed' as origin,
    0 as years,
    false as is_baseline,
    {{ is_synthetic() }} as is_synthetic
order by scenario
