{% macro package_version() -%}
    0.1.0
{%- endmacro %}


{#- This package's models, as nodes of the graph. dbt has no graph while it parses. -#}
{% macro own_models() %}
    {%- set nodes = graph.nodes.values() if execute else [] -%}
    {{ return(nodes | selectattr('package_name', 'eq', 'firmstress')
        | selectattr('resource_type', 'eq', 'model') | list) }}
{% endmacro %}


{#- Ends a bare `dbt build` with the headline results. -#}
{% macro print_summary(results) %}
    {%- for result in results if result.node.unique_id == 'model.firmstress.published_marts' -%}
        {%- if execute and result.status == 'success' and flags.WHICH in ('build', 'run') -%}
            {%- set summary = run_query('select summary from ' ~ result.node.relation_name) -%}
            {%- do log('\n\n' ~ summary.rows[0][0] ~ '\n', info=true) -%}
        {%- endif -%}
    {%- endfor -%}
{% endmacro %}
