{#- The names in seeds/accounts.csv. Of one `kind`, they are the `balance` accounts, or the `flow`
    accounts, which depend on the length of the period. -#}
{% macro account_names(kind='%') %}
    {%- if not execute -%} {{ return([]) }} {%- endif -%}
    {%- set root = adapter.config.load_dependencies().firmstress.project_root -%}
    {%- set file = firmstress.text_literal(root ~ '/seeds/accounts.csv') -%}
    {%- set rows = run_query("from read_csv(" ~ file ~ ") where kind like '" ~ kind ~ "'") -%}
    {{ return(rows.columns['name'].values() | list) }}
{% endmacro %}


{#- The whole months between two dates. Rounded, so that a year of 52 or 53 weeks has 12. -#}
{% macro months_between(first_day, last_day) -%}
    cast(round(({{ last_day }} - {{ first_day }}) / 30.4375) as integer)
{%- endmacro %}
