-- Lists the user's own dbt models that stand in for files when `source` is `models`.
-- A row per input that such a model supplies.
{# ref() must be known while dbt parses, so two settings are read before they are checked. -#}
{%- set chosen = var('input_models', {'statements': 'statements'}) -%}
{%- set models = chosen if var('source', none) == 'models' and chosen is mapping else {} -%}

select
    cast(null as varchar) as input_name,
    cast(null as varchar) as location,
    cast(null as varchar) as source_file
where false
{% for input_name, name in models.items() %}
    union all
    select
        {{ text_literal(input_name) }} as input_name,
        {{ text_literal(ref(name).render()) }} as location,
        {{ text_literal(name) }} as source_file
{% endfor %}
