-- Compares each portfolio's default rate with its forecast interval and VaR.
-- A row per hazard model, year and lender.
with opened as (
    select
        model,
        year,
        {{ rows_of('portfolios') }}
    from {{ ref('hazard_forecasts') }}
)

select
    * exclude (fewest, most),
    defaults / firms as default_rate,
    fewest / firms as lower_90,
    most / firms as value_at_risk,
    defaults > most as is_breached,
    {{ is_synthetic() }} as is_synthetic
from opened
order by model, year, lender_id
