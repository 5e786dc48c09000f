{#- Every mart carries this column, so that no result of the demo passes for a real one. -#}
{% macro is_synthetic() -%}
    (select scope.is_synthetic from {{ ref('run_scope') }} as scope)
{%- endmacro %}
