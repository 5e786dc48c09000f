select
    * exclude (variant),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('intensity_groups') }}
where variant = 'scenario'
order by scenario, pd_source, country, sector, horizon_months
