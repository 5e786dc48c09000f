-- Gives the year that scenarios start from, as `run_scope` will settle it. One row.
with filed as (
    {{ filed_years(ref('stg_accounts')) }}
)

select cast(coalesce(settings.stress_start_year, filed.latest_year) as integer) as start_year
from filed
cross join {{ ref('settings') }} as settings
