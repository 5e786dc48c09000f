-- A row per real book and probability.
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
