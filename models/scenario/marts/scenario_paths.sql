-- A row per scenario and year, with the macro values that the simulation uses.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('scenario_run_paths') }}
order by scenario, horizon
