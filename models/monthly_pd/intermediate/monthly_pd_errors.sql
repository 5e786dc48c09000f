-- Measures whether the adjustment for the age of statements brings PDs closer to what happened.
-- A row per population, sample and model.
with groups as (
    select
        is_in_default,
        sample,
        model,
        period,
        count(*) as borrowers,
        count(*) filter (where outcome) as defaults,
        sum(pd) as expected,
        sum(adjusted_pd) as adjusted,
        -sum(ln({{ off_the_ends('if(outcome, adjusted_pd, 1 - adjusted_pd)') }})) as log_loss
    from {{ ref('monthly_pd_judged') }}
    group by all
),

populations as (
    select
        *,
        {{ monthly_populations('is_in_default') }} as population
    from groups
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
