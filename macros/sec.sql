{#- The amounts of those of a filing's `lines` that meet a `condition` on `line`. -#}
{% macro amounts_of(lines, condition='true') -%}
    list_transform(
        list_filter({{ lines }}, lambda line: {{ condition }}), lambda line: line['amount']
    )
{%- endmacro %}


{#- Whether two amounts are the same but for a filer's rounding. False if either is missing. -#}
{% macro nearly_equal(one, other) -%}
    coalesce(abs(({{ one }}) - ({{ other }})) <= 0.002 * abs({{ one }}), false)
{%- endmacro %}
