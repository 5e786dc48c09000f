-- Gathers the written scenarios from every connector.
-- A row per scenario, period, sector and variable.
{{ config(tags='reread_for_scenarios') }}
{{ records_of(ref('files_scenarios')) }}
union all by name
select
    series as scenario,
    horizon,
    quarter,
    variable,
    value,
    source_file,
    source_row
from {{ ref('us_listed_quarters') }}
where series is distinct from 'history'
