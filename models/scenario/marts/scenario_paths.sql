-- Publishes the macro values that the simulation uses. A row per scenario that runs and horizon.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('scenario_run_paths') }}
order by scenario, horizon
