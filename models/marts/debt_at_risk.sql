with by_sector as (
    {{ with_total(ref('cover_firm_years')) }}
),

by_country as (
    {{ with_total('by_sector', 'country') }}
)

select
    scenario,
    horizon,
    year,
    sector,
    country,
    count(*) as firms,
    sum(financial_debt) as total_debt,
    {% for risk, covered in [('at_risk', 'covered'), ('at_risk_with_cash', 'covered_with_cash')] %}
        cast(sum(cast(is_{{ risk }} as integer)) as bigint) as firms_{{ risk }},
        sum(financial_debt * cast(is_{{ risk }} as integer)) as debt_{{ risk }},
        debt_{{ risk }} / nullif(
            sum(financial_debt) filter (where is_{{ risk }} is not null), 0
        ) as share_of_debt_{{ risk }},
        sum(financial_debt * cast(is_{{ risk }} is not null as integer))
        / nullif(total_debt, 0) as share_of_debt_{{ covered }},
    {% endfor %}
    sum(financial_debt * cast(is_rate_assumed as integer)) / nullif(total_debt, 0)
        as share_of_debt_at_assumed_rate,
    {{ is_synthetic() }} as is_synthetic
from by_country
group by scenario, horizon, year, sector, country
order by scenario, horizon, year, sector, country
