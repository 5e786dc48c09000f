{#- The vars that the user set, unchecked: those that are surely ours, and those that a user's
    project shares with other packages. var() cannot list what was set, and a misspelled name must
    not pass unnoticed. -#}
{% macro requested_vars() %}
    {%- set ours, shared = {}, {} -%}
    {%- if execute -%}
        {%- set declared = adapter.config.vars.to_dict() -%}
        {%- set scoped = declared.get('firmstress', {}) -%}
        {%- set given = adapter.config.cli_vars -%}
        {%- set is_root = adapter.config.project_name == 'firmstress' -%}
        {%- for name in declared | list + scoped | list + given | list if name != 'firmstress' -%}
            {#- The profile finds the warehouse by var('out'), so results must go by it too. -#}
            {%- set value = given[name] if name in given and name != 'out' else var(name) -%}
            {%- do (ours if is_root or name in scoped else shared).update({name: value}) -%}
        {%- endfor -%}
    {%- endif -%}
    {{ return([ours, shared]) }}
{% endmacro %}


{#- A hook that starts every call of dbt, whatever it selects. It writes the vars and the graph to
    `run_request`, and points stored settings at this call's output folder, since the warehouse may
    be a copy of another folder's. -#}
{% macro record_request() %}
    {%- if execute -%}
        {%- set stored = graph.nodes['model.firmstress.settings'] -%}
        {%- set schema = adapter.quote(stored.database) ~ '.' ~ adapter.quote(stored.schema) -%}
        {%- set nodes = {} -%}
        {%- for id, node in graph.nodes.items()
            if node.package_name == 'firmstress' and node.resource_type in ('model', 'seed') -%}
            {%- set parents = [] -%}
            {%- for parent in node.depends_on.get('nodes', [])
                if parent.split('.')[1] == 'firmstress' -%}
                {%- do parents.append(parent.split('.')[2]) -%}
            {%- endfor -%}
            {%- do nodes.update({node.name: {
                'parents': parents,
                'tags': node.tags,
                'checksum': node.checksum.checksum,
                'is_mart': node.get('access') == 'public',
                'is_view': node.config.materialized.endswith('view'),
                'is_selected': id in selected_resources,
            }}) -%}
        {%- endfor -%}
        {%- set ours, shared = firmstress.requested_vars() -%}
        {%- set out = ours.get('out') or shared.get('out') or 'output' %}

        create schema if not exists {{ schema }};
        create table if not exists {{ schema }}.run_log (
            step bigint, invocation varchar, model varchar, checksum varchar, found varchar
        );
        create or replace table {{ schema }}.run_request as select
            '{{ invocation_id }}' as invocation,
            {{ firmstress.text_literal(toyaml([ours, shared])) }} as as_yaml,
            {{ firmstress.text_literal(tojson(nodes)) }} as nodes;
        {% if adapter.get_relation(stored.database, stored.schema, stored.alias) %}
            {%- set folder = firmstress.text_literal(out | string) %}
            update {{ stored.relation_name }} set
                "out" = {{ folder }},
                as_json = json_merge_patch(as_json, json_object('out', {{ folder }}));
        {% endif %}
    {%- endif -%}
{% endmacro %}


{#- A statement that adds a model's build to `run_log`, in the transaction that replaces its table.
    The models that read the outside world also log what they found. -#}
{% macro log_step() %}
    {%- if execute -%}
        {%- set stored = graph.nodes['model.firmstress.settings'] -%}
        {%- set schema = '"' ~ stored.database ~ '"."' ~ stored.schema ~ '"' -%}
        {%- set columns = {
            'settings': 'as_json, code_digest, suites_digest',
            'source_files': 'input_name, location, source_file, is_model, sha256',
            'pd_frozen': 'source_file, sha256',
        }.get(model.name) %}
        insert into {{ schema }}.run_log select
            (select coalesce(max(step), 0) + 1 from {{ schema }}.run_log),
            invocation,
            '{{ model.name }}',
            '{{ model.checksum.checksum }}',
            {% if columns -%}
                (select to_json(list(found)) from (select {{ columns }} from {{ this }}) as found)
            {%- else -%}
                null
            {%- endif %}
        from {{ schema }}.run_request
    {%- endif -%}
{% endmacro %}


{#- Whether a data test should run: unless this build makes only some of the tables that it compares.
    dbt selects a test for any one of them, when the others may be old or missing. -#}
{% macro compares_one_run() %}
    {%- set parents = model.depends_on.nodes | unique | list if execute else [] -%}
    {%- set built = parents | select('in', selected_resources) | list -%}
    {{ return(built | length in (0, parents | length)) }}
{% endmacro %}
