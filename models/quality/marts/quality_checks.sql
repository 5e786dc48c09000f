-- Reports the result of every data check. A row per layer, check and vintage.
-- It starts with the staging layer. The later layers add their rows as they run: see the
-- record_checks macro.
{{ config(tags='reread_for_scenarios') }}
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('staging_checks') }}
