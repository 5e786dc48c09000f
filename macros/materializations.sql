{#- Our own ways to build a table and a view. dbt's take some ten statements for each model, which
    is most of a small build. These replace the relation and log the step in one transaction. -#}
{% materialization firmstress_table, default, supported_languages=['sql', 'python'] %}
    {%- set draft = none -%}
    {%- if pre_hooks %}{{ firmstress.run_pre_hooks() }}{% endif -%}
    {%- if model.language == 'python' -%}
        {%- set draft = this.incorporate(path={'identifier': this.identifier ~ '__dbt_tmp'}) -%}
        {#- dbt runs Python only from the materialization itself. -#}
        {%- call statement('main', language='python') -%}
{{ compiled_code }}

from firmstress.warehouse.steps import as_step, materialize

model = as_step(model, {{ draft | string | tojson }})
        {%- endcall -%}
    {%- endif -%}
    {{ return(firmstress.replace_relation('table', draft)) }}
{% endmaterialization %}


{% materialization firmstress_view, default %}
    {%- if pre_hooks %}{{ firmstress.run_pre_hooks() }}{% endif -%}
    {{ return(firmstress.replace_relation('view', none)) }}
{% endmaterialization %}


{#- Runs the pre-hooks that a user's project gave our models, before the transaction. -#}
{% macro run_pre_hooks() %}
    {%- for hook in pre_hooks -%}
        {%- do adapter.execute(render(hook.sql)) -%}
    {%- endfor -%}
{% endmacro %}


{#- Puts the model's query, or the `draft` that its Python wrote, in place of its relation. -#}
{% macro replace_relation(kind, draft) %}
    {%- set target = this.incorporate(type=kind) -%}
    {%- set name = target | string -%}
    {%- set existing = adapter.get_relation(this.database, this.schema, this.identifier) -%}
    {#- Hooks and comments join the transaction, so dbt must then begin and end it. -#}
    {%- set is_alone = not (post_hooks or config.get('persist_docs')) -%}
    {%- call statement('swap' if draft else 'main', auto_begin=not is_alone) -%}
        {%- if is_alone %}begin;{% endif %}
        {%- if existing %} drop {{ existing.type }} {{ name }};{% endif %}
        {%- if draft %}
            {{ firmstress.stop_on_reported_problem(draft) }};
            alter table {{ draft }} rename to "{{ this.identifier }}";
        {%- else %}
            create {{ kind }} {{ name }} as (
                {{ firmstress.under_contract(compiled_code) }}
            );
        {%- endif %}
        {{ firmstress.log_step() }};
        {%- if is_alone %} commit{% endif %}
    {%- endcall -%}
    {%- if not is_alone -%}
        {{ run_hooks(post_hooks) }}
        {%- do persist_docs(target, model) -%}
        {%- do adapter.commit() -%}
        {{ run_hooks(post_hooks, inside_transaction=false) }}
    {%- endif -%}
    {{ return({'relations': [target]}) }}
{% endmacro %}


{#- A model's query, checked against its contract if it has one, and in the contract's order. -#}
{% macro under_contract(query) -%}
    {%- if config.get('contract').enforced -%}
        {%- set columns = model.columns.values() | list -%}
        {%- set names = columns | map(attribute='name') | list -%}
        {%- set found = adapter.get_column_schema_from_query(query) -%}
        {#- dbt's own check is slow, so it judges only what is not plainly the same. -#}
        {%- set given = zip(found | map(attribute='name'), found | map(attribute='dtype')) -%}
        {%- set promised = zip(names, columns | map(attribute='data_type') | map('upper')) -%}
        {%- if given | sort != promised | sort -%}
            {%- do get_assert_columns_equivalent(query) -%}
        {%- endif -%}
        select "{{ names | join('", "') }}" from (
            {{ query }}
        )
    {%- else -%}
        {{ query }}
    {%- endif -%}
{%- endmacro %}
