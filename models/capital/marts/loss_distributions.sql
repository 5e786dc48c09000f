-- Gives the quantiles of each real book's loss up to a year after the horizon.
-- A row per scenario, horizon, lender, method and probability.
with opened as (
    select
        scenario,
        horizon,
        lender_id,
        {{ capital_method() }} as method,
        {{ rows_of('quantiles') }}
    from {{ ref('capital_books') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by scenario, horizon, lender_id, method, probability
