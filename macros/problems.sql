{#- Fails a model with a plain message. The command line looks for the prefix. -#}
{% macro stop_with(message) -%}
    error('firmstress: ' || {{ message }})
{%- endmacro %}


{#- A query that fails with the problem that a Python model reported in place of its result. Where
    `result` has no `_problem` column, the name refers to the outer row's. -#}
{% macro stop_on_reported_problem(result) -%}
    select {{ firmstress.stop_with('reported') }}
    from (
        select (select _problem from {{ result }} limit 1) as reported
        from (select cast(null as varchar) as _problem)
    )
    where reported is not null
{%- endmacro %}


{#- `text` as a SQL string, with its quotes escaped. -#}
{% macro text_literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}
