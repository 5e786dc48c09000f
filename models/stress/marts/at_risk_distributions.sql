-- Compares the percentiles of ratios between the firms at risk and the rest.
-- A row per scenario, horizon, indicator and group (at risk or not).
with ratios as (
    select
        scenario,
        horizon,
        is_at_risk,
        unnest(['debt_to_assets', 'interest_cover', 'sales_growth', 'roa']) as indicator,
        unnest([debt_to_assets, interest_cover, sales_growth, roa]) as value
    from {{ ref('stress_headline_firms') }}
    where is_at_risk is not null
)

select
    scenario,
    horizon,
    indicator,
    is_at_risk,
    count(value) as firms,
    {{ percentiles('value') }},
    {{ is_synthetic() }} as is_synthetic
from ratios
group by scenario, horizon, indicator, is_at_risk
order by scenario, horizon, indicator, is_at_risk
