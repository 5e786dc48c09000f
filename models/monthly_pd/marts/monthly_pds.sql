-- Gives each borrower's PD for the next twelve months, from the statements filed by then.
-- A row per firm, month and model.
with quoted as (
    select max(model) as quoted_model from {{ ref('monthly_model_performance') }}
    where is_quoted
)

select
    forecasts.* exclude (firm_key, period, measure, adjusted_real_time_pd),
    {{ month_end('forecasts.period') }} as month,
    forecasts.model = quoted.quoted_model as is_quoted,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('monthly_pd_forecasts') }} as forecasts
cross join quoted
order by forecasts.firm_id, forecasts.period, forecasts.model
