-- Traces the monthly PD models' F1 against the threshold.
-- A row per population, sample, measure, model and threshold.
{% set keys = 'population, sample, measure, model' -%}

with bins as (
    select
        {{ keys }},
        floor(100 * pd + 1e-9) as percent,
        sum(observations) as flagged,
        sum(if(outcome, observations, 0)) as defaults
    from {{ ref('monthly_pd_scored') }}
    group by all
)

select
    {{ keys }},
    cuts.percent / 100 as threshold,
    2 * sum(if(bins.percent >= cuts.percent, bins.defaults, 0)) / nullif(
        sum(if(bins.percent >= cuts.percent, bins.flagged, 0)) + sum(bins.defaults), 0
    ) as f1,
    {{ is_synthetic() }} as is_synthetic
from bins
cross join range(1, 51) as cuts (percent)
group by {{ keys }}, cuts.percent
order by {{ keys }}, cuts.percent
