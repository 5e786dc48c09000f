{#- var() cannot list what was set, and a misspelled name must not pass unnoticed. In a user's
    project, other vars may belong to other packages. -#}
{%- set requested = {} -%}
{%- if execute -%}
    {%- set declared = adapter.config.vars.to_dict() -%}
    {%- set top_level = declared if adapter.config.project_name == 'firmstress' else {} -%}
    {%- set names = top_level | list + declared.get('firmstress', {}) | list -%}
    {%- for name in names if name != 'firmstress' -%}
        {%- do requested.update({name: var(name)}) -%}
    {%- endfor -%}
    {%- do requested.update(adapter.config.cli_vars) -%}
{%- endif -%}

select {{ text_literal(toyaml(requested)) }} as as_yaml
