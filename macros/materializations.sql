{#- Our own ways to build a table and a view. dbt's take some ten statements for each model, which
    is most of a small build. These replace the relation and log the step in one transaction. -#}
{% materialization firmstress_table, default, supported_languages=['sql', 'python'] %}
    {%- if pre_hooks %}{{ firmstress.run_pre_hooks() }}{% endif -%}
    {%- if model.language == 'sql' %}{{ return(firmstress.replace_relation('table')) }}{% endif -%}
    {%- set draft = this.incorporate(path={'identifier': this.identifier ~ '__dbt_tmp'}) -%}
    {%- set python -%}
{{ compiled_code }}

from firmstress.warehouse.steps import as_step, materialize

model = as_step(model, {{ draft | string | tojson }})
    {%- endset -%}
    {#- dbt runs Python only from the materialization itself. -#}
    {%- call statement('main', language='python') %}{{ python }}{% endcall -%}
    {{ return(dict(firmstress.replace_relation('table', draft), python=python)) }}
{% endmaterialization %}


{% materialization firmstress_view, default %}
    {%- if pre_hooks %}{{ firmstress.run_pre_hooks() }}{% endif -%}
    {{ return(firmstress.replace_relation('view')) }}
{% endmaterialization %}


{#- Runs the pre-hooks that a user's project gave our models, before the transaction. -#}
{% macro run_pre_hooks() %}
    {%- for hook in pre_hooks -%}
        {%- do adapter.execute(render(hook.sql)) -%}
    {%- endfor -%}
{% endmacro %}


{#- Puts the model's query, or the `draft` that its Python wrote, in place of its relation. The
    statements do not depend on what the warehouse holds, so the command line may keep them. -#}
{% macro replace_relation(kind, draft=none) %}
    {%- set relation = this.incorporate(type=kind) -%}
    {#- Hooks and comments join the transaction, so dbt must then begin and end it. -#}
    {%- set is_alone = not (post_hooks or config.get('persist_docs')) -%}
    {%- set statements -%}
        {%- if is_alone %}begin;{% endif %}
        {%- if draft %}
            {{ firmstress.stop_on_reported_problem(draft) }};
            drop table if exists {{ relation }};
            alter table {{ draft }} rename to "{{ this.identifier }}";
        {%- elif config.get('contract').enforced %}
            {{ firmstress.create_under_contract(relation) }};
        {%- else %}
            create or replace {{ kind }} {{ relation }} as (
                {{ compiled_code }}
            );
        {%- endif %}
        {{ firmstress.log_step() }};
        {%- if is_alone %} commit{% endif %}
    {%- endset -%}
    {%- call statement('swap' if draft else 'main', auto_begin=not is_alone) -%}
        {{ statements }}
    {%- endcall -%}
    {%- if not is_alone -%}
        {{ run_hooks(post_hooks) }}
        {%- do persist_docs(relation, model) -%}
        {%- do adapter.commit() -%}
        {{ run_hooks(post_hooks, inside_transaction=false) }}
    {%- endif -%}
    {{ return({'relations': [relation], 'sql': statements}) }}
{% endmacro %}


{#- Creates a relation with its columns in the contract's order, and fails if they differ from it. -#}
{% macro create_under_contract(relation) -%}
    {%- set names = '"' ~ model.columns.values() | join('", "', attribute='name') ~ '"' -%}
    create or replace {{ relation.type }} {{ relation }} as (
        select {{ names }}, * exclude ({{ names }}) from (
            {{ compiled_code }}
        )
    );
    select error('{{ model.name }} breaks its contract, with ' || array_to_string(list_filter(
        found.columns, lambda each: not list_contains(promised.columns, each)
    ), ', '))
    from
        (select list(column_name || ' ' || column_type) as columns from (describe {{ relation }}))
            as found,
        (select list(column_name || ' ' || column_type) as columns from (describe select
            {%- for column in model.columns.values() %}
                cast(null as {{ column.data_type }}) as "{{ column.name }}"{{ ',' if not loop.last }}
            {%- endfor %}
        )) as promised
    where not list_has_all(promised.columns, found.columns)
{%- endmacro %}


{#- Drops each selected model's table that is now to be a view, and the reverse, since DuckDB
    replaces a relation only by one of its own kind. -#}
{% macro drop_other_kinds() %}
    {%- if execute -%}
        {%- set kinds = {} -%}
        {%- for node in firmstress.own_models() if node.unique_id in selected_resources -%}
            {%- do kinds.update({(node.database, node.schema, node.alias): node.config.materialized}) -%}
        {%- endfor -%}
        {%- set others = {'view': 'firmstress_table', 'table': 'firmstress_view'} -%}
        {%- for database, schema, name, kind in run_query(
            "select database_name, schema_name, table_name, 'table' from duckdb_tables()
            union all
            select database_name, schema_name, view_name, 'view' from duckdb_views()
            where not internal"
        ) if kinds.get((database, schema, name)) == others[kind] %}
            drop {{ kind }} {{ api.Relation.create(database, schema, name) }};
        {%- endfor -%}
    {%- endif -%}
{% endmacro %}
