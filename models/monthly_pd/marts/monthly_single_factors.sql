-- Describes each ratio of the monthly PD, and how well it predicts default on its own.
-- New loans' interest rates are described too. A row per ratio and outcome.
with long as (
    select
        outcome,
        unnest({{ monthly_ratios() }}) as ratio,
        unnest([{{ monthly_ratios() | join(', ') }}]) as value
    from {{ ref('monthly_pd_training') }}
    union all
    select
        outcome,
        'interest_rate' as ratio,
        interest_rate as value
    from {{ ref('monthly_pd_new_loans') }}
    where sample = 'training' and interest_rate is not null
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
left join alone on described.ratio = alone.term
where alone.term is not null or described.ratio = 'interest_rate'
order by described.ratio, described.outcome
