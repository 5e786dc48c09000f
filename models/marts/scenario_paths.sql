select
    * exclude (problem),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_paths') }}
where problem is null
order by scenario, horizon
