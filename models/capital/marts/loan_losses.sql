-- Gives each borrower's stages, expected credit loss and risk weight with each of its lenders.
-- A row per scenario, horizon, lender and firm. Only firms' own debt is under the lender `all`.
with weak as (
    select distinct
        scenario,
        lender_id
    from {{ ref('lender_paths') }}
    where shortfall > 0
)

select
    loans.* exclude (
        is_in_default, impairment_on_defaults, impairment_on_transfers, impairment_on_remeasurement
    ),
    sum(loans.impairment) over (
        partition by loans.scenario, loans.lender_id, loans.firm_id order by loans.horizon
    ) as cumulative_impairment,
    {{ ratio('loans.exposure_at_default', 'lenders.capital') }} as share_of_capital,
    loans.exposure_at_default > lenders.capital / 4 as is_large_exposure,
    count(weak.lender_id) over (partition by loans.scenario, loans.horizon, loans.firm_id)
        as weak_lenders,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('capital_borrowers') }} as loans
inner join {{ ref('capital_lenders') }} as lenders using (lender_id)
left join weak using (scenario, lender_id)
order by loans.scenario, loans.horizon, loans.lender_id, loans.firm_id
