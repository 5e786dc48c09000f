-- Collects the vars that the user set, unchecked, as YAML for `settings` to check. One row.
{# var() cannot list what was set, and a misspelled name must not pass unnoticed. In a user's
    project, vars outside our scope are shared with other packages. -#}
{%- set ours, shared = {}, {} -%}
{%- if execute -%}
    {%- set declared = adapter.config.vars.to_dict() -%}
    {%- set scoped = declared.get('firmstress', {}) -%}
    {%- set given = adapter.config.cli_vars -%}
    {%- set is_root = adapter.config.project_name == 'firmstress' -%}
    {%- for name in declared | list + scoped | list + given | list if name != 'firmstress' -%}
        {%- set value = given[name] if name in given else var(name) -%}
        {%- do (ours if is_root or name in scoped else shared).update({name: value}) -%}
    {%- endfor -%}
{%- endif -%}

select
    {{ text_literal(toyaml([ours, shared])) }} as as_yaml,
    '{{ package_version() }}' as package_version
