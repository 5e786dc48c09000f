-- A row per hazard model.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('hazard_coverage_tests') }}
order by model
