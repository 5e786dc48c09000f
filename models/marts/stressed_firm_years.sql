with champion as (
    select * from {{ ref('pd_models') }}
    where is_champion
),

risk as (
    select
        scenario,
        firm_id,
        horizon,
        max(pd) filter (where is_headline) as pd,
        max(pd_std_error) as pd_std_error,
        max(pd) filter (where projection = 'path') as pd_on_path,
        max(cumulative_pd) filter (where is_headline) as cumulative_pd
    from {{ ref('stress_firm_risk') }}
    group by all
)

select
    years.*,
    paths.is_static,
    paths.is_policy_rate_held,
    paths.is_credit_boom_held,
    paths.is_stock_index_held,
    champion.model,
    risk.* exclude (scenario, firm_id, horizon),
    risk.pd >= champion.threshold as is_at_risk,
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_firm_years') }} as years
left join {{ ref('stress_paths') }} as paths using (scenario, horizon)
left join risk using (scenario, firm_id, horizon)
left join champion on true
order by years.scenario, years.horizon, years.firm_id
