-- Holds `monthly_pds` in its order, with a column for each model, in a fraction of the space.
-- A row per firm and month.
with quoted as (
    select
        coalesce(
            (select frozen.quoted_model from {{ ref('monthly_pd_frozen') }} as frozen), max(model)
        ) as quoted_model
    from {{ ref('monthly_model_performance') }}
    where is_quoted
)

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
cross join quoted
-- Keys are in the order of `firm_id`.
order by months.firm_key, months.period
