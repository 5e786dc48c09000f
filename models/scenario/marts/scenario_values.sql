-- Publishes every scenario's annual values, with history as `observed`.
-- A row per scenario, year, sector and variable.
with every_value as (
    select * from {{ ref('scenario_all_values') }}
    union all by name
    select
        'observed' as scenario,
        'observed' as origin,
        'all' as sector,
        history.*
    from {{ ref('core_annual_macro') }} as history
    inner join {{ ref('run_scope') }} as scope on history.year <= scope.stress_start_year
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from every_value
order by scenario, variable, sector, year
