-- Ranks the firms whose PD reaches the threshold in the headline projection.
-- A row per scenario, horizon and firm at risk.
with stressed as (
    select * from {{ ref('stress_headline_firms') }}
)

select
    years.scenario,
    years.horizon,
    row_number() over (
        partition by years.scenario, years.horizon
        order by years.pd desc, years.financial_debt desc, years.firm_id asc
    ) as risk_rank,
    years.firm_id,
    years.name,
    years.sector,
    years.pd,
    starts.pd as starting_pd,
    years.financial_debt,
    years.debt_to_assets,
    years.interest_cover,
    years.roa,
    years.survival,
    {{ is_synthetic() }} as is_synthetic
from stressed as years
inner join stressed as starts
    on years.scenario = starts.scenario and years.firm_id = starts.firm_id and starts.horizon = 0
where years.is_at_risk
order by years.scenario, years.horizon, risk_rank
