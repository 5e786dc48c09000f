-- Drops exact repeats from the written scenarios, and fills in period and sector.
-- A row per scenario, sector, variable, frequency, horizon and period within the year.
{{ config(tags='reread_for_scenarios') }}
with scenario_rows as (
    {{ without_copies(ref('input_scenarios')) }}
)

select
    scenario,
    horizon,
    coalesce(quarter, 1) as period,
    case when quarter is null then 1 else 4 end as periods_per_year,
    coalesce(sector, 'all') as sector,
    variable,
    value,
    source_file,
    source_row
from scenario_rows
