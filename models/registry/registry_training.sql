{{ config(materialized='view') }}

select
    firm_key,
    period,
    industry,
    spread_is_leveraged as is_leveraged,
    outcome,
    {% for name in registry_ratios() %}
        spread_{{ name }} as {{ name }}{% if not loop.last %},{% endif %}
    {% endfor %}
from {{ ref('registry_panel') }}
where sample = 'training' and not is_outlier
