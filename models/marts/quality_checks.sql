-- The later layers add their rows as they run: see the record_checks macro.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('staging_checks') }}
