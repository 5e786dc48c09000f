-- Compares each past book's expected loss and VaR with the loss of the year that followed.
-- A row per year and lender.
with books as (
    select
        year,
        lender_id,
        exposure_source,
        count(*) as borrowers,
        count(*) filter (where outcome) as defaults,
        sum(pd) as expected_defaults,
        sum(exposure) as exposure
    from {{ ref('capital_past_books') }}
    group by all
)

select
    books.*,
    basis.definition,
    tests.* exclude (year, lender_id),
    -- A VaR can be exactly one borrower's loss, summed in another order.
    tests.loss > tests.value_at_risk * (1 + 1e-9) as is_breached,
    {{ is_synthetic() }} as is_synthetic
from books
inner join {{ ref('capital_backtests') }} as tests using (year, lender_id)
cross join {{ ref('capital_basis') }} as basis
order by books.year, books.lender_id
