-- Describes each ratio of the monthly PD, and how well it predicts default on its own.
-- A row per ratio and outcome.
with long as (
    select
        outcome,
        unnest({{ monthly_ratios() }}) as ratio,
        unnest([{{ monthly_ratios() | join(', ') }}]) as value
    from {{ ref('monthly_pd_training') }}
),

described as (
    select
        ratio,
        outcome,
        avg(value) as mean,
        stddev_samp(value) as std_deviation,
        min(value) as lowest,
        max(value) as highest
    from long
    group by all
),

alone as (
    select {{ rows_of('single_factors') }} from {{ ref('monthly_pd_fits') }}
)

select
    described.*,
    alone.* exclude (term),
    {{ is_synthetic() }} as is_synthetic
from described
inner join alone on described.ratio = alone.term
order by described.ratio, described.outcome
