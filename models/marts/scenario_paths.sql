select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_run_paths') }}
order by scenario, horizon
