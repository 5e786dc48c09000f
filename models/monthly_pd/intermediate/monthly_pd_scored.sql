-- Counts the firm-months and new loans at each PD, to judge the models. Five decimals spare the
-- metrics a sort of every row. A row per population, sample, measure, model, PD and outcome, and
-- within `filed` one each for performing and defaulted borrowers.
{% set rounded = off_the_ends('round(pd, 5)') -%}

with rivals as (
    select
        measure,
        model,
        {{ rows_of('scores') }}
    from {{ ref('monthly_pd_rival_fits') }}
),

compared_loans as (
    select * from rivals
    where model = 'model_1' and measure = (select min(r.measure) from rivals as r)
),

others as (
    select
        'new_loans' as population,
        'test' as sample,
        measure,
        model,
        pd,
        outcome
    from rivals
    union all
    select
        'new_loans' as population,
        'test' as sample,
        forecasts.measure,
        forecasts.model,
        forecasts.pd,
        forecasts.outcome
    from compared_loans
    inner join {{ ref('monthly_pd_forecasts') }} as forecasts using (firm_key, period)
    union all
    select
        'spread' as population,
        months.sample,
        'ratios' as measure,
        unnest({{ monthly_models() }}) as model,
        {{ by_monthly_model('scores.spread_', monthly_models()) }} as pd,
        months.outcome
    from {{ ref('monthly_pd_scores') }} as scores
    inner join {{ ref('monthly_pd_values') }} as months using (firm_key, period)
    where months.outcome is not null
),

filed as (
    select
        is_in_default,
        sample,
        measure,
        model,
        {{ rounded }} as pd,
        outcome,
        count(*) as observations
    from {{ ref('monthly_pd_judged') }}
    group by all
)

select
    * replace ({{ rounded }} as pd),
    count(*) as observations
from others
group by all
union all
select
    {{ monthly_populations('is_in_default') }} as population,
    * exclude (is_in_default)
from filed
