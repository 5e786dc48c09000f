with champion as (
    select * from {{ ref('pd_models') }}
    where is_champion
),

risk as (
    select
        scenario,
        firm_id,
        horizon,
        {% for name in ['pd', 'pd_std_error', 'cumulative_pd', 'is_at_risk', 'survival'] %}
            max({{ name }}) filter (where is_headline and lean = 0) as {{ name }},
        {% endfor %}
        max(financial_debt) filter (where is_headline and lean = 0) as expected_debt,
        max(has_debt / firms.survival) filter (where is_headline and lean = 0) as chance_of_debt,
        max(thin_cover / firms.survival) filter (where is_headline and lean = 0)
            as chance_of_thin_cover,
        min(firms.pd) filter (where projection = 'draws') as pd_lower,
        max(firms.pd) filter (where projection = 'draws') as pd_upper,
        max(firms.pd) filter (where projection = 'path') as pd_on_path
    from {{ ref('stress_firm_risk') }} as firms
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
    {{ is_synthetic() }} as is_synthetic
from {{ ref('stress_firm_years') }} as years
left join {{ ref('stress_run_paths') }} as paths using (scenario, horizon)
left join risk using (scenario, firm_id, horizon)
left join champion on true
order by years.scenario, years.horizon, years.firm_id
