-- Lists what to publish, once the last gate has passed. A row per public model of this package.
-- depends_on: {{ ref('marts_gate') }}
-- A partial build may have started `quality_checks` anew since the later layers ran.
{{ config(post_hook=[
    "{{ firmstress.record_checks('core', ref('core_checks')) }}",
    "{{ firmstress.record_checks('marts', ref('marts_checks')) }}",
    '{{ firmstress.drop_former_tables() }}',
]) }}
{{ wait_for_marts() }}
{% for mart in own_models() | selectattr('access', 'eq', 'public') | sort(attribute='name') %}
    {% set columns = {} %}
    {% for name, column in mart.columns.items() %}
        {% do columns.update({name: column.description | replace('\n', ' ')}) %}
    {% endfor %}
    select
        '{{ mart.name }}' as mart,
        {{ text_literal(mart.relation_name) }} as relation_name,
        {{ text_literal(mart.description) }} as description,
        {{ text_literal(tojson(columns)) }} as columns
    {{ 'union all' if not loop.last }}
{% endfor %}
