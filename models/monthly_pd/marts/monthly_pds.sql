-- Gives each borrower's PD for the next twelve months, from the statements filed by then.
-- A row per firm, month and model.
with quoted as (
    select
        coalesce(
            (select frozen.quoted_model from {{ ref('monthly_pd_frozen') }} as frozen), max(model)
        ) as quoted_model
    from {{ ref('monthly_model_performance') }}
    where is_quoted
),

{%- set models = scored_monthly_models() %}

-- The months are sorted before each becomes a row per model. Keys are in the order of `firm_id`.
months as (
    select
        forecasts.*,
        quoted.quoted_model,
        {{ is_synthetic() }} as is_synthetic
    from {{ ref('monthly_pd_forecasts') }} as forecasts
    cross join quoted
    order by forecasts.firm_key, forecasts.period
),

by_model as (
    select
        firm_id,
        {{ month_end('period') }} as month,
        industry,
        if(is_leveraged, 'high', 'low') as leverage,
        fiscal_year,
        sample,
        is_in_default,
        outcome,
        has_imputed_ratios,
        has_factor,
        quoted_model,
        is_synthetic,
        {{ by_monthly_model('filed_', models) }} as pd,
        {{ by_monthly_model('adjusted_filed_', models) }} as adjusted_pd,
        {{ by_monthly_model('real_time_', models) }} as real_time_pd,
        unnest({{ models }}) as model
    from months
)

select
    * exclude (has_factor, quoted_model),
    has_factor and model != 'registry' as is_adjusted,
    model = quoted_model as is_quoted
from by_model
where pd is not null
