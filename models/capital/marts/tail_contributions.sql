-- Splits each real book's expected shortfall among sectors, and names the borrowers that add most.
-- A row per scenario, horizon, lender, method and sector or borrower.
with opened as (
    select
        scenario,
        horizon,
        lender_id,
        {{ capital_method() }} as method,
        {{ rows_of('contributions') }}
    from {{ ref('capital_books') }}
)

select
    *,
    {{ is_synthetic() }} as is_synthetic
from opened
order by scenario, horizon, lender_id, method, kind, name
