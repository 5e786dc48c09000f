-- Lists the firms at risk that each lender lent to in the year before, for the VaR backtest.
-- A row per lender, year at risk and firm.
with borrowers as (
    select distinct
        firm_id,
        lender_id,
        year(month) + 1 as year
    from {{ ref('core_loans') }}
    where lender_id != 'unknown'
)

select borrowers.*
from borrowers
inner join {{ ref('hazard_risk_set') }} using (firm_id, year)
inner join {{ ref('run_scope') }} as scope on borrowers.year > scope.backtest_from_year
-- With fewer borrowers, the 95% VaR is one or two defaults and tests nothing.
qualify count(*) over (partition by borrowers.lender_id, borrowers.year) >= 100
