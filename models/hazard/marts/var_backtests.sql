-- Reports how often the 95% VaR was breached, with Kupiec's test. A row per hazard model.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('hazard_coverage_tests') }}
order by model
