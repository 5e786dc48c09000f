-- Gives each firm's twelve-month PD along a scenario, from the forward-intensity models.
-- A row per scenario, source of PDs, firm and month ahead.
with opened as (
    select
        scenario,
        'intensity_' || basis as pd_source,
        {{ rows_of('firms') }}
    from {{ ref('term_structure_paths') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by scenario, pd_source, firm_id, horizon_months
