-- Says whether a firm had thin interest cover, or its chance of it in the headline projection.
-- A row per firm and observed year, and per scenario, firm and horizon.
{{ config(materialized='firmstress_view') }}
{%- set kinds = ['thin_cover', 'thin_cover_with_cash'] %}

with observed as (
    select
        years.fiscal_year,
        years.sector,
        years.country,
        {{ observed_fragility('years') }}
    from {{ ref('core_firm_years') }} as years
),

years as (
    select
        'observed' as scenario,
        'observed' as projection,
        *
    from observed
    union all by name
    select
        headline.*,
        accounts.is_rate_assumed
    from {{ ref('stress_headline_firms') }} as headline
    left join {{ ref('stress_simulation') }} as accounts using (scenario, firm_id, horizon)
)

select
    scenario,
    projection,
    horizon,
    fiscal_year as year,
    sector,
    coalesce(country, 'unknown') as country,
    financial_debt,
    {% for name in kinds %}
        {{ name }},
        debt_with_{{ name }},
    {% endfor %}
    coalesce(is_rate_assumed, false) as is_rate_assumed
from years
