-- Gives the median and mean twelve-month PD along a scenario, from the forward-intensity models.
-- A row per scenario, source of PDs, month ahead, country and sector.
select
    * exclude (variant),
    {{ is_synthetic() }} as is_synthetic
from {{ ref('term_structure_groups') }}
where variant = 'scenario'
order by scenario, pd_source, country, sector, horizon_months
