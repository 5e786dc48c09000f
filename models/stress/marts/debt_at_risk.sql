-- Sums the debt of firms with interest cover below `cover_threshold`, in history and under stress.
-- A row per scenario, year, sector and country.
{% set suffixes = ['', '_with_cash'] -%}

with cells as (
    select
        scenario,
        projection,
        horizon,
        year,
        sector,
        country,
        count(*) as firms,
        count(thin_cover) as known,
        count(debt_with_thin_cover) as known_with_debt,
        sum(financial_debt) as debt,
        {% for suffix in suffixes %}
            sum(thin_cover{{ suffix }}) as thin_cover{{ suffix }},
            sum(debt_with_thin_cover{{ suffix }}) as debt_with_thin_cover{{ suffix }},
            {% set is_known = 'thin_cover' ~ suffix ~ ' is not null' %}
            sum(financial_debt * cast({{ is_known }} as integer)) as covered{{ suffix }},
        {% endfor %}
        sum(financial_debt * cast(is_rate_assumed as integer)) as debt_at_assumed_rate
    from {{ ref('stress_interest_cover') }}
    group by all
),

by_sector as (
    {{ with_total('cells') }}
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
    cast(sum(firms) as bigint) as firms,
    cast(sum(known) as bigint) as firms_with_known_cover,
    cast(sum(known_with_debt) as bigint) as firms_with_known_cover_and_debt,
    sum(debt) as total_debt,
    {% for suffix in suffixes %}
        sum(thin_cover{{ suffix }}) as expected_firms_at_risk{{ suffix }},
        cast(expected_firms_at_risk{{ suffix }} as bigint) as firms_at_risk{{ suffix }},
        sum(debt_with_thin_cover{{ suffix }}) as debt_at_risk{{ suffix }},
        {% set share = 'debt_at_risk{0} / nullif(sum(covered{0}), 0)'.format(suffix) %}
        {{ share }} as share_of_debt_at_risk{{ suffix }},
        sum(covered{{ suffix }}) / nullif(total_debt, 0) as share_of_debt_covered{{ suffix }},
    {% endfor %}
    sum(debt_at_assumed_rate) / nullif(total_debt, 0) as share_of_debt_at_assumed_rate,
    {{ is_synthetic() }} as is_synthetic
from by_country
group by scenario, projection, horizon, year, sector, country
order by scenario, horizon, year, sector, country
