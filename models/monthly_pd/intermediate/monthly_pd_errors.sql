-- Measures whether the adjustment for the age of statements brings PDs closer to what happened.
-- A row per population, sample and model.
with groups as (
    select
        is_in_default,
        period,
        unnest([
            {% for model in scored_monthly_models() %}
                {% for basis, sample in {'filed': 'sample', 'real_time': "'out_of_time'"}.items() %}
                    {% set pd = basis ~ '_' ~ model %}
                    {% set of_outcome = 'if(outcome, adjusted_PD, 1 - adjusted_PD)' %}
                    {
                        'judged_as': {{ sample }},
                        'model': '{{ model }}',
                        'borrowers': count({{ pd }}),
                        'defaults': count(if(outcome, {{ pd }}, null)),
                        'expected': sum({{ pd }}),
                        'adjusted': sum(adjusted_{{ pd }}),
                        'log_loss': -sum(ln({{ off_the_ends(of_outcome | replace('PD', pd)) }}))
                    },
                {% endfor %}
            {% endfor %}
        ], recursive := true)
    from {{ ref('monthly_pd_forecasts') }}
    where outcome is not null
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
