-- Sums the debt of firms with interest cover below `cover_threshold`, in history and under stress.
-- A row per scenario, year, sector and country.
with by_sector as (
    {{ with_total(ref('stress_interest_cover')) }}
),

by_country as (
    {{ with_total('by_sector', 'country') }}
)

select
    scenario,
    projection,
    horizon,
    year,
    sector,
    country,
    count(*) as firms,
    sum(financial_debt) as total_debt,
    {% for suffix in ['', '_with_cash'] %}
        sum(thin_cover{{ suffix }}) as expected_firms_at_risk{{ suffix }},
        cast(expected_firms_at_risk{{ suffix }} as bigint) as firms_at_risk{{ suffix }},
        sum(debt_with_thin_cover{{ suffix }}) as debt_at_risk{{ suffix }},
        {{ share_of_debt_with('thin_cover' ~ suffix) }} as share_of_debt_at_risk{{ suffix }},
        sum(financial_debt * cast(thin_cover{{ suffix }} is not null as integer))
        / nullif(total_debt, 0) as share_of_debt_covered{{ suffix }},
    {% endfor %}
    sum(financial_debt * cast(is_rate_assumed as integer)) / nullif(total_debt, 0)
        as share_of_debt_at_assumed_rate,
    {{ is_synthetic() }} as is_synthetic
from by_country
group by scenario, projection, horizon, year, sector, country
order by scenario, horizon, year, sector, country
