-- Holds `monthly_pds` in its order, with a column for each model, in a fraction of the space.
-- A row per firm and month.
{{ config(meta={
    'year': 'period // 12',
    'dates': {
        'monthly_pd_scores': 'year',
        'monthly_pd_adjustments': 'period // 12',
        'monthly_pd_quoted': '0',
    },
}) }}

select
    months.firm_id,
    months.period,
    months.industry,
    months.is_leveraged,
    months.fiscal_year,
    months.sample,
    months.is_in_default,
    months.outcome,
    months.has_imputed_ratios,
    months.factor,
    {% for model in scored_monthly_models() %}
        months.filed_{{ model }},
        months.real_time_{{ model }},
    {% endfor %}
    quoted.quoted_model,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('monthly_pd_forecasts') }} as months
cross join {{ ref('monthly_pd_quoted') }} as quoted
where {{ is_year_to_build('months.period // 12') }}
order by months.period // 12, months.firm_id, months.period
