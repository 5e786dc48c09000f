{#- Drops the private tables of an older warehouse that have since gone or got another name. -#}
{% macro drop_former_tables() %}
    {%- if execute -%}
        {%- set in_use = graph.nodes.values() | map(attribute='alias') | list -%}
        {%- set former = '(pd|registry|intensity|stress|coverage_of)_'
            ~ '|(capital_exposures|core_exposures|cover_firm_years|tail_values)$'
            ~ '|(run_started|run_fitted|published_models)$' -%}
        {%- for _, name, _, kind in list_relations_without_caching(this)
            if name not in in_use and modules.re.match(former, name) %}
            drop {{ kind }} {{ this.incorporate(path={'identifier': name}) }};
        {%- endfor -%}
    {%- endif -%}
{% endmacro %}
