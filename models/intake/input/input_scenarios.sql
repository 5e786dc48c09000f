-- Gathers the written scenarios from every connector.
-- A row per scenario, period, sector and variable.
{{ config(tags='reread_for_scenarios') }}
{{ records_of(ref('files_scenarios')) }}
union all by name
select * from {{ ref('us_listed_quarters') }}
union all by name
select * exclude (is_forecast) from {{ ref('imf_baseline') }}
