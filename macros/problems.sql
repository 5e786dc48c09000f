{#- Fails a model with a plain message. The command line looks for the prefix. -#}
{% macro stop_with(message) -%}
    error('firmstress: ' || {{ message }})
{%- endmacro %}


{#- A post-hook that fails a Python model with the problem that it reported through
    `firmstress.warehouse.errors.reports_problems`. It runs before the commit, so the model's
    previous table survives. -#}
{% macro stop_on_reported_problem() %}
    {%- if execute and model.language == 'python' -%}
        {%- set columns = adapter.get_columns_in_relation(this) | map(attribute='name') | list -%}
        {%- if columns == ['_problem'] -%}
            select {{ firmstress.stop_with('_problem') }} from {{ this }}
        {%- endif -%}
    {%- endif -%}
{% endmacro %}


{#- `text` as a SQL string, with its quotes escaped. -#}
{% macro text_literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}
