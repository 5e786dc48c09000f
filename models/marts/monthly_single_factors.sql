with long as (
    select
        outcome,
        unnest({{ registry_ratios() }}) as ratio,
        unnest([{{ registry_ratios() | join(', ') }}]) as value
    from {{ ref('registry_training') }}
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
    select {{ rows_of('single_factors') }} from {{ ref('registry_fits') }}
)

select
    described.*,
    alone.* exclude (term),
    {{ is_synthetic() }} as is_synthetic
from described
inner join alone on described.ratio = alone.term
order by described.ratio, described.outcome
