-- A row per vintage and measure, against the vintage before.
select
    *,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stg_drift') }}
order by vintage, kind, measure
