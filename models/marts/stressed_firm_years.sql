with champion as (
    select * from {{ ref('pd_models') }}
    where is_champion
)

select
    years.*,
    paths.is_policy_rate_held,
    paths.is_credit_boom_held,
    champion.model,
    pds.pd,
    pds.pd >= champion.threshold as is_at_risk,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_firm_years') }} as years
left join {{ ref('stress_paths') }} as paths
    on years.scenario = paths.scenario and years.horizon = paths.horizon
left join {{ ref('stress_pds') }} as pds
    on years.scenario = pds.scenario and years.firm_id = pds.firm_id and years.horizon = pds.horizon
left join champion on true
order by years.scenario, years.horizon, years.firm_id
