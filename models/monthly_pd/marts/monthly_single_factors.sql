-- Describes each ratio of the monthly PD, and how well it predicts default on its own.
-- New loans' interest rates are described too. A row per ratio and outcome.
{% set measures = {
    'mean': 'avg', 'std_deviation': 'stddev_samp', 'lowest': 'min', 'highest': 'max',
} -%}

with described as (
    select
        unnest({{ monthly_ratios() }}) as ratio,
        {% for name, measure in measures.items() %}
            unnest([{{ measure }}({{ monthly_ratios() | join('), ' ~ measure ~ '(') }})])
                as {{ name }},
        {% endfor %}
        outcome
    from {{ ref('monthly_pd_training') }}
    group by outcome
    union all
    select
        'interest_rate' as ratio,
        {% for name, measure in measures.items() %}
            {{ measure }}(interest_rate) as {{ name }},
        {% endfor %}
        outcome
    from {{ ref('monthly_pd_new_loans') }}
    where sample = 'training' and interest_rate is not null
    group by outcome
),

alone as (
    select {{ rows_of('single_factors') }} from {{ ref('monthly_pd_fits') }}
)

select
    described.ratio,
    described.outcome,
    described.* exclude (ratio, outcome),
    alone.* exclude (term),
    {{ is_synthetic() }} as is_synthetic
from described
left join alone on described.ratio = alone.term
where alone.term is not null or described.ratio = 'interest_rate'
order by described.ratio, described.outcome
