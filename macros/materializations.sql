{#- Our own ways to build a table and a view. dbt's take some ten statements for each model, which
    is most of a small build. These replace the relation and log the step in one transaction. -#}
{% materialization firmstress_table, default, supported_languages=['sql', 'python'] %}
    {%- if pre_hooks %}{{ firmstress.run_pre_hooks() }}{% endif -%}
    {%- set draft = none if model.language == 'sql'
        else this.incorporate(path={'identifier': this.identifier ~ '__dbt_tmp'}) -%}
    {%- set steps = firmstress.steps_to_replace('table', draft) -%}
    {%- set planned = adapter.execute(steps.plan, fetch=true)[1][0][0] if 'plan' in steps else '' -%}
    {%- if draft -%}
        {%- set python -%}
{{ compiled_code }}

from firmstress.warehouse.steps import as_step, materialize

model = as_step(model, {{ draft | string | tojson }})
        {%- endset -%}
        {%- do steps.update({'python': python}) -%}
        {#- dbt runs Python only from the materialization itself. -#}
        {%- call statement('main', language='python') %}{{ python }}{% endcall -%}
    {%- endif -%}
    {{ return(firmstress.replace_relation('table', steps, planned)) }}
{% endmaterialization %}


{% materialization firmstress_view, default %}
    {%- if pre_hooks %}{{ firmstress.run_pre_hooks() }}{% endif -%}
    {{ return(firmstress.replace_relation('view', firmstress.steps_to_replace('view'))) }}
{% endmaterialization %}


{#- Runs the pre-hooks that a user's project gave our models, before the transaction. -#}
{% macro run_pre_hooks() %}
    {%- for hook in pre_hooks -%}
        {%- do adapter.execute(render(hook.sql)) -%}
    {%- endfor -%}
{% endmacro %}


{#- Whether nothing else joins a model's transaction. Hooks and comments do, so dbt must then begin
    and end it. -#}
{% macro is_alone() %}
    {{ return(not (post_hooks or config.get('persist_docs'))) }}
{% endmacro %}


{#- The `sql` that puts the model's query, or the `draft` that its Python wrote, in place of its
    relation. For a table that keeps years, the result of the query `plan` goes at `@planned`.
    Neither depends on what the warehouse holds, so the command line may keep them. -#}
{% macro steps_to_replace(kind, draft=none) %}
    {%- set relation, is_alone = this.incorporate(type=kind), firmstress.is_alone() -%}
    {%- set whole -%}
        {%- if draft %}
            drop table if exists {{ relation }};
            alter table {{ draft }} rename to "{{ this.identifier }}";
        {%- elif config.get('contract').enforced %}
            {{ firmstress.create_under_contract(relation) }};
        {%- else %}
            create or replace {{ kind }} {{ relation }} as (
                {{ compiled_code }}
            );
        {%- endif %}
    {%- endset -%}
    {#- A hook would change the kept rows twice. -#}
    {%- set keeps_years = model.config.meta.get('year') and kind == 'table' and is_alone -%}
    {%- set sql -%}
        {%- if is_alone %}begin;{% endif %}
        {% if draft %}{{ firmstress.stop_on_reported_problem(draft) }};{% endif %}
        {{ '@planned' if keeps_years else whole }}
        {% if draft and keeps_years %}drop table if exists {{ draft }};{% endif %}
        {{ firmstress.log_step() }};
        {%- if is_alone %} commit{% endif %}
    {%- endset -%}
    {%- if not keeps_years %}{{ return({'sql': sql}) }}{% endif -%}
    {%- set rows = 'from ' ~ draft if draft else compiled_code -%}
    {{ return({'sql': sql, 'plan': firmstress.plan_kept_years(whole, rows)}) }}
{% endmacro %}


{#- Runs the `sql` of `steps_to_replace`, with the model's hooks. -#}
{% macro replace_relation(kind, steps, planned='') %}
    {%- set relation, is_alone = this.incorporate(type=kind), firmstress.is_alone() -%}
    {%- call statement('swap' if 'python' in steps else 'main', auto_begin=not is_alone) -%}
        {{ steps.sql.replace('@planned', planned, 1) if planned else steps.sql }}
    {%- endcall -%}
    {%- if not is_alone -%}
        {{ run_hooks(post_hooks) }}
        {%- do persist_docs(relation, model) -%}
        {%- do adapter.commit() -%}
        {{ run_hooks(post_hooks, inside_transaction=false) }}
    {%- endif -%}
    {{ return(dict(steps, relations=[relation])) }}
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
