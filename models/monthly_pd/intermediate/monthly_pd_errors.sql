-- Measures whether the adjustment for the age of statements brings PDs closer to what happened.
-- A row per population, sample and model.
{% set models = scored_monthly_models() -%}
{% set factors = {'filed_': 'factor', 'real_time_': 'real_time_factor'} -%}

-- `chance_` is what the adjusted PD gave to the outcome that came.
with forecasts as (
    select
        {% for model in models %}
            {% for basis, factor in factors.items() %}
                {% set pd = basis ~ model %}
                {{ adjusted_by_model(basis, model, factor) }} as adjusted_{{ pd }},
                abs(cast(not outcome as double) - adjusted_{{ pd }}) as chance_{{ pd }},
            {% endfor %}
        {% endfor %}
        *
    from {{ ref('monthly_pd_forecasts') }}
    where outcome is not null
),

groups as (
    select
        is_in_default,
        period,
        unnest([
            {% for model in models %}
                {% for basis, sample in {'filed': 'sample', 'real_time': "'out_of_time'"}.items() %}
                    {% set pd = basis ~ '_' ~ model %}
                    {
                        'judged_as': {{ sample }},
                        'model': '{{ model }}',
                        'borrowers': count({{ pd }}),
                        'defaults': count_if(outcome and {{ pd }} is not null),
                        'expected': sum({{ pd }}),
                        'adjusted': sum(adjusted_{{ pd }}),
                        'log_loss': -sum(ln({{ off_the_ends('chance_' ~ pd) }}))
                    },
                {% endfor %}
            {% endfor %}
        ], recursive := true)
    from forecasts
    group by is_in_default, sample, period
),

populations as (
    select
        *,
        judged_as as sample,
        unnest({{ monthly_populations('is_in_default') }}) as population
    from groups
    where borrowers > 0
),

months as (
    select
        population,
        sample,
        model,
        sum(borrowers) as borrowers,
        abs(sum(expected - defaults)) / sum(borrowers) as gap,
        abs(sum(adjusted - defaults)) / sum(borrowers) as adjusted_gap,
        sum(adjusted) as adjusted,
        sum(log_loss) as log_loss
    from populations
    group by population, sample, model, period
)

select
    population,
    sample,
    model,
    avg(gap) as monthly_error,
    avg(adjusted_gap) as adjusted_monthly_error,
    sum(adjusted) / sum(borrowers) as adjusted_mean_pd,
    sum(log_loss) / sum(borrowers) as adjusted_log_score
from months
group by all
