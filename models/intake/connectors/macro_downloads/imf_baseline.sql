-- Makes a baseline of the IMF's years after the starting year, when there is no other.
-- A row per horizon and variable.
-- It is a view, so that older projects' `scenarios` selector, which names models, renews it.
{{ config(materialized='firmstress_view') }}
with settings as (
    select * from {{ ref('settings') }}
),

ahead as (
    select
        series.*,
        cast(year(series.day) - opening.start_year as integer) as horizon
    from {{ ref('downloaded_series') }} as series
    cross join {{ ref('stg_start_year') }} as opening
    cross join settings
    where series.publisher = 'imf'
        and series.variable in ('gdp_growth', 'inflation')
        and series.format is null
        and year(series.day) > opening.start_year
        and (series.edition > settings.as_of) is not true
),

-- The latest edition that knew nothing of those years, or else the one that knew least.
chosen as (
    select source_file from ahead
    where variable = 'gdp_growth'
    group by source_file
    having min(horizon) = 1 and bool_or(is_forecast)
    order by count(*) filter (where not is_forecast) asc, max(edition) desc, source_file asc
    limit 1
),

others as (
    select
        scenario,
        horizon
    from {{ ref('files_scenarios') }}
    where value is not null and coalesce(quarter, 4) = 4
    union all
    select
        scenario,
        horizon
    from {{ ref('us_listed_quarters') }}
    where quarter = 4
    union all
    select
        entries.key as scenario,
        cast(entries.value ->> 'years' as integer) as horizon
    from settings, json_each(settings.as_json, '$.replays') as entries
    union all
    -- A commodity scenario is a difference from a baseline of its own, unless it names this one.
    select
        if((entries.value ->> 'baseline') = 'baseline', entries.key, 'baseline') as scenario,
        cast(entries.value ->> 'years' as integer) as horizon
    from settings, json_each(settings.as_json, '$.commodity_scenarios') as entries
),

needed as (
    select
        coalesce(max(horizon), 3) as last_horizon,
        bool_or({{ is_named_as_baseline('scenario') }}) is true as has_baseline
    from others
)

select
    'baseline' as scenario,
    ahead.horizon,
    ahead.variable,
    first(ahead.value order by ahead.standing, ahead.series) as value,
    bool_and(ahead.is_forecast) as is_forecast,
    ahead.source_file,
    first(ahead.source_row order by ahead.standing, ahead.series) as source_row
from ahead
inner join chosen on ahead.source_file = chosen.source_file
inner join needed on ahead.horizon <= needed.last_horizon and not needed.has_baseline
group by ahead.horizon, ahead.variable, ahead.source_file
