-- Says whether an IMF forecast is the baseline, and where it falls short as one. A row per notice.
{{ config(materialized='firmstress_view') }}
with baseline as (
    select
        max(path.source_file) as source_file,
        max(opening.start_year) as start_year,
        max(path.horizon) as last_horizon,
        max(path.horizon) filter (where not path.is_forecast) as last_known_horizon
    from {{ ref('stg_start_year') }} as opening
    left join {{ ref('imf_baseline') }} as path on path.variable = 'gdp_growth'
),

others as (
    select
        max(horizon) filter (where period = periods_per_year) as last_horizon,
        bool_or({{ is_named_as_baseline('scenario') }}) is true as has_baseline
    from {{ ref('stg_scenarios') }}
    where value is not null
),

forecasts as (
    select
        source_file,
        year(min(day)) as first_year,
        year(max(day)) as last_year
    from {{ ref('downloaded_series') }}
    where is_forecast and variable = 'gdp_growth'
    group by source_file
)

select
    if(
        baseline.last_known_horizon is not null or baseline.last_horizon < others.last_horizon,
        'warning',
        'note'
    ) as level,
    'periods' as topic,
    concat(
        format(
            'The baseline is the IMF''s, from {}, for {} to {}.',
            baseline.source_file,
            baseline.start_year + 1,
            baseline.start_year + baseline.last_horizon
        ),
        format(
            ' Up to {} it is what happened, which was not known at the start. For a forecast, use '
            || 'an edition of {}.',
            baseline.start_year + baseline.last_known_horizon,
            baseline.start_year + 1
        ),
        if(
            baseline.last_horizon < others.last_horizon,
            ' Other scenarios go on for longer, with nothing to compare. Download more years.',
            null
        )
    ) as finding
from baseline
cross join others
where baseline.source_file is not null
union all
select
    'note' as level,
    'periods' as topic,
    format(
        'The IMF''s estimates in {}, for {} to {}, are not the baseline. That needs them to follow '
        || 'on from {}, to be known on any as_of, and no scenario to have a baseline of its own.',
        forecasts.source_file,
        forecasts.first_year,
        forecasts.last_year,
        baseline.start_year
    ) as finding
from forecasts
cross join baseline
cross join others
where not others.has_baseline and baseline.start_year is not null
