-- Gathers macro history from every connector. A row per period and variable.
{{ records_of(ref('files_macro')) }}
union all by name
select
    year,
    cast(quarter as varchar) as quarter,
    variable,
    value,
    source_file,
    source_row
from {{ ref('us_listed_quarters') }}
where series = 'history'
