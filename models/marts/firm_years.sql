{{ config(post_hook="{{ firmstress.add_extra_columns(ref('core_firm_years')) }}") }}

-- depends_on: {{ ref('core_gate') }}

-- Inside the project a flow covers twelve months. Here its input name holds the figure as filed.
select
    * exclude (
        {% for flow in flow_accounts() %}
            {{ flow }}, filed_{{ flow }},
        {% endfor %}
        lagged_assets, liquid_assets, extras, founded_on, is_known_sector, log_market_value_change
    ),
    {% for flow in flow_accounts() %}
        filed_{{ flow }} as {{ flow }},
    {% endfor %}
    {% for flow in flow_accounts() %}
        {{ flow }} as annual_{{ flow }},
    {% endfor %}
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_firm_years') }}
order by firm_id, fiscal_year
