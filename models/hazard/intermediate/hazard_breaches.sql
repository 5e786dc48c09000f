-- Counts the portfolios that breached their VaR: lenders' where there are any, else the whole
-- economy's. A row per hazard model.
with portfolios as (
    select
        *,
        bool_or(lender_id != 'all') over () as has_lenders
    from {{ ref('portfolio_backtests') }}
)

select
    model,
    count(*) as portfolios,
    count(*) filter (where is_breached) as breaches
from portfolios
where (lender_id != 'all') = has_lenders
group by model
