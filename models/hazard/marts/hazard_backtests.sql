-- Compares the forecast default rate and debt in distress with what happened, and scores the PDs.
-- A row per hazard model and year.
with scored as (
    select
        model,
        year,
        {{ rows_of('scores') }}
    from {{ ref('hazard_forecasts') }}
),

metrics as (
    {{ pd_metrics('scored', 'model, year') }}
),

debts as (
    select
        model,
        year,
        sum(financial_debt * cast(outcome as integer)) as debt_in_distress,
        sum(financial_debt * pd) as predicted_debt
    from scored
    group by all
)

select
    metrics.*,
    rates.lower_90 as rate_lower_90,
    rates.value_at_risk as rate_upper_90,
    debts.debt_in_distress,
    debts.predicted_debt,
    forecasts.debt_lower as debt_lower_90,
    forecasts.debt_upper as debt_upper_90,
    rates.is_synthetic
from metrics
inner join debts using (model, year)
inner join {{ ref('hazard_forecasts') }} as forecasts using (model, year)
inner join {{ ref('portfolio_backtests') }} as rates using (model, year)
where rates.lender_id = 'all'
order by metrics.model, metrics.year
