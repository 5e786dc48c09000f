with opened as (
    select
        scenario,
        'intensity_' || basis as pd_source,
        unnest(firms, recursive := true)
    from {{ ref('intensity_paths') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by scenario, pd_source, firm_id, horizon_months
