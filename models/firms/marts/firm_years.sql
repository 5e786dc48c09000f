-- Publishes each firm's accounts and ratios, as far as the contract names them.
-- A row per firm and fiscal year.
-- depends_on: {{ ref('core_gate') }}
{{ config(post_hook="{{ firmstress.add_extra_columns(ref('core_firm_years')) }}") }}
{% set flows = account_names('flow') %}

-- Inside the project a flow covers twelve months. Here its input name holds the figure as filed.
select
    {% for name in model.columns if name != 'is_synthetic' %}
        {% set source = 'filed_' ~ name if name in flows else name.removeprefix('annual_') %}
        firm_years.{{ source }} as {{ name }},  -- noqa: AL09
    {% endfor %}
    {{ is_synthetic() }} as is_synthetic
from {{ ref('core_firm_years') }} as firm_years
order by firm_years.firm_id, firm_years.fiscal_year
