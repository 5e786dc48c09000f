-- Fills in missing ratios and clips the rest to the outlier limits, for the monthly PD models.
-- A row per borrower and month with a recent statement.
{{ config(materialized='firmstress_view') }}

{%- set ratios = monthly_ratios() %}

select
    months.* exclude (
        {% for name in monthly_definitions() %}
            spread_{{ name }}, filed_{{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    ),
    {% for name in monthly_definitions() %}
        months.filed_{{ name }} as unclipped_{{ name }},
    {% endfor %}
    {% for basis in ['spread', 'filed'] %}
        {% for name in ratios %}
            {% set range = 'limits.' ~ name ~ '_limits' %}
            coalesce(
                {{ clip('months.' ~ basis ~ '_' ~ name, range ~ '[1]', range ~ '[2]') }},
                limits.{{ name }}_mean
            ) as {{ basis }}_{{ name }},
        {% endfor %}
        coalesce(months.{{ basis }}_leverage > limits.median_leverage, false)
            as {{ basis }}_is_leveraged,
    {% endfor %}
    (
        {% for name in ratios %}
            months.spread_{{ name }} < limits.{{ name }}_limits[1]
            or months.spread_{{ name }} > limits.{{ name }}_limits[2] {{ 'or' if not loop.last }}
        {% endfor %}
    ) is true as is_outlier,
    (
        {% for name in monthly_definitions() %}
            months.filed_{{ name }} is null {{ 'or' if not loop.last }}
        {% endfor %}
    ) as has_imputed_ratios
from {{ ref('monthly_pd_values') }} as months
cross join {{ ref('monthly_pd_limits') }} as limits
