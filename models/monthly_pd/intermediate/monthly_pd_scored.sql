-- Counts the firm-months and new loans at each PD, to judge the models. Five decimals spare the
-- metrics a sort of every row. A row per population, sample, measure, model, PD and outcome, and
-- within `filed` one each for performing and defaulted borrowers.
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

new_loans as (
    select
        model,
        pd,
        outcome,
        measure
    from rivals
    union all by name
    select
        unnest({{ scored_monthly_models() }}) as model,
        {{ by_monthly_model('scores.filed_', scored_monthly_models()) }} as pd,
        scores.outcome
    from compared_loans
    inner join {{ ref('monthly_pd_scores') }} as scores using (firm_key, period)
),

-- A count for each column on its own is several times faster than one for them all.
counts as (
    {% for basis in ['spread', 'filed', 'real_time'] %}
        {% for model in (monthly_models() if basis == 'spread' else scored_monthly_models()) %}
            {{ 'union all' if not (basis == 'spread' and loop.first) }}
            select
                '{{ basis }}' as basis,
                '{{ model }}' as model,
                {{ 'false' if basis == 'spread' else 'is_in_default' }} as is_defaulted,
                {{ 'false' if basis == 'real_time' else "sample = 'test'" }} as is_test,
                cast(round({{ basis }}_{{ model }} * 100000) as integer) as step,
                outcome,
                count(*) as observations
            from {{ ref('monthly_pd_scores') }}
            where outcome is not null and {{ basis }}_{{ model }} is not null
            group by is_defaulted, is_test, step, outcome
        {% endfor %}
    {% endfor %}
)

select
    unnest(if(
        basis = 'spread', ['spread'], {{ monthly_populations('is_defaulted') }}
    )) as population,
    if(basis = 'real_time', 'out_of_time', if(is_test, 'test', 'training')) as sample,
    {{ measure_of('model') }} as measure,
    model,
    {{ off_the_ends('step / 100000') }} as pd,
    outcome,
    observations
from counts
union all
select
    'new_loans' as population,
    'test' as sample,
    coalesce(measure, {{ measure_of('model') }}) as measure,
    model,
    {{ off_the_ends('round(pd, 5)') }} as pd,
    outcome,
    count(*) as observations
from new_loans
where pd is not null
group by all
