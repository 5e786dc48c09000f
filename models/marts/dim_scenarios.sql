select
    scenario,
    origin,
    last_horizon as years,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_scenarios') }}
union all
select
    'observed' as scenario,
    'observed' as origin,
    0 as years,
    {{ is_synthetic() }} as is_synthetic
order by scenario
