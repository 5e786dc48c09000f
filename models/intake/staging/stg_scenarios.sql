-- Gives the written scenarios and their sectors one spelling, drops repeats, and fills in periods.
-- A row per scenario, sector, variable, frequency, horizon and period within the year.
{{ config(tags='reread_for_scenarios') }}
with written as (
    select
        *,
        {{ spelling_key('scenario') }} as scenario_key,
        {{ spelling_key('sector') }} as sector_key
    from {{ ref('input_scenarios') }}
),

names as (
    select
        scenario_key,
        first(scenario order by source_file, source_row) as scenario
    from written
    where value is not null
    group by scenario_key
    -- Two spellings with different values for one year are two scenarios.
    having
        count(distinct row(horizon, quarter, sector_key, variable))
        = count(distinct row(horizon, quarter, sector_key, variable, value))
),

sectors as (
    select distinct sector from {{ ref('stg_sectors') }}
),

named as (
    select
        written.* exclude (scenario_key, sector_key) replace (
            coalesce(names.scenario, written.scenario) as scenario,
            coalesce(sectors.sector, if(written.sector_key != 'all', written.sector, 'all'))
                as sector
        )
    from written
    left join names on written.scenario_key = names.scenario_key
    left join sectors on written.sector_key = {{ spelling_key('sectors.sector') }}
),

scenario_rows as (
    {{ without_copies('named') }}
)

select
    scenario,
    horizon,
    coalesce(quarter, 1) as period,
    case when quarter is null then 1 else 4 end as periods_per_year,
    sector,
    variable,
    value,
    source_file in (select fed.source_file from {{ ref('us_listed_quarters') }} as fed)
        as is_annualised,
    source_file,
    source_row
from scenario_rows
