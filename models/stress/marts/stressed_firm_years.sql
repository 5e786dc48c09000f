-- Gives each firm's accounts on the expected path, and its PD in the headline projection.
-- A row per scenario, firm and horizon.
with champion as (
    select * from {{ ref('annual_pd_models') }}
    where is_champion
),

firms as (
    select
        *,
        is_headline and lean = 0 as is_quoted,
        has_debt / survival as debt_chance,
        thin_cover / survival as thin_cover_chance,
        if(projection = 'draws', pd, null) as drawn_pd,
        if(projection = 'path', pd, null) as path_pd
    from {{ ref('stress_firm_risk') }}
),

risk as (
    select
        scenario,
        firm_id,
        horizon,
        {% for name in ['pd', 'pd_std_error', 'cumulative_pd', 'is_at_risk', 'survival'] %}
            max({{ name }}) filter (where is_quoted) as {{ name }},
        {% endfor %}
        max(financial_debt) filter (where is_quoted) as expected_debt,
        max(debt_chance) filter (where is_quoted) as chance_of_debt,
        max(thin_cover_chance) filter (where is_quoted) as chance_of_thin_cover,
        min(drawn_pd) as pd_lower,
        max(drawn_pd) as pd_upper,
        {% for name in ['pd_p10', 'pd_p50', 'pd_p90'] %}
            max({{ name }}) as {{ name }},
        {% endfor %}
        max(path_pd) as pd_on_path
    from firms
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
left join {{ ref('scenario_run_paths') }} as paths using (scenario, horizon)
left join risk using (scenario, firm_id, horizon)
left join champion on true
order by years.scenario, years.horizon, years.firm_id
