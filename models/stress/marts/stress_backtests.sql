-- Compares what the stress test would have said from a past year with what happened.
-- A row per origin, horizon, forecast, indicator and percentile.
with forecasts as (
    select
        origin,
        {{ rows_of('forecasts') }}
    from {{ ref('stress_hindcasts') }}
),

compared as (
    select
        forecasts.*,
        outcomes.observed,
        outcomes.firms,
        outcomes.unchanged
    from forecasts
    inner join {{ ref('stress_outcomes') }} as outcomes
        on forecasts.origin = outcomes.origin
            and forecasts.horizon = outcomes.horizon
            and forecasts.indicator = outcomes.indicator
            and forecasts.percentile is not distinct from outcomes.percentile
    where forecasts.predicted is not null and outcomes.observed is not null
),

judged as (
    select * exclude (unchanged) from compared
    union all by name
    select * exclude (unchanged) replace ('no_change' as forecast, unchanged as predicted)
    from compared
    where forecast = 'configured' and indicator not like 'interval_coverage%'
)

select
    judged.*,
    judged.predicted - judged.observed as error,
    coverage.share_of_firms_covered,
    coverage.share_of_debt_covered,
    {{ is_synthetic() }} as is_synthetic
from judged
inner join {{ ref('stress_coverage') }} as coverage
    on judged.origin = coverage.fiscal_year
        and coverage.sector = 'all'
        and coverage.size_class = 'all'
order by judged.origin, judged.horizon, judged.forecast, judged.indicator, judged.percentile
