-- Sets the monthly PDs beside their outcomes, to judge the models.
-- A row per population, measure, model and firm-month or new loan with a known outcome.
{{ config(materialized='view') }}

with months as (
    select
        scores.*,
        months.sample,
        months.outcome
    from {{ ref('monthly_pd_scores') }} as scores
    inner join {{ ref('monthly_pd_values') }} as months using (firm_key, period)
    where months.outcome is not null
),

rivals as (
    select
        measure,
        model,
        {{ rows_of('scores') }}
    from {{ ref('monthly_pd_rival_fits') }}
),

scored as (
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
        'ratios' as measure,
        {{ by_monthly_model('months.filed_') }},
        months.outcome
    from rivals
    inner join months using (firm_key, period)
    where rivals.model = 'model_1' and rivals.measure = (select min(r.measure) from rivals as r)
    {% for basis in ['spread', 'filed'] %}
        union all
        select
            '{{ basis }}' as population,
            sample,
            'ratios' as measure,
            {{ by_monthly_model(basis ~ '_') }},
            outcome
        from months
    {% endfor %}
)

-- Five decimals spare the metrics a sort of every row.
select * replace ({{ clip('round(pd, 5)', 0.000005, 0.999995) }} as pd) from scored
