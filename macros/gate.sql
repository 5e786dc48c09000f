{#- A query that fails when a critical check in `checks` has failed, which makes dbt skip whatever
    depends on the model. -#}
{% macro gate(checks) %}
{%- set is_retry = 'retry' in invocation_args_dict.get('invocation_command', '').split() -%}
{%- set advice = " || ' `dbt retry` does not read your files again, so use `dbt build`.'"
    if is_retry else '' %}
with failures as (
    select
        expectation,
        format(
            '{} failed{}{}{}. {} {}',
            expectation,
            coalesce(' on ' || nullif(sum(failing_rows), 0) || ' row(s)', ''),
            coalesce(' of ' || string_agg(cast(vintage as varchar), ', ' order by vintage), ''),
            coalesce(' (first: ' || first(example order by vintage) || ')', ''),
            any_value(reason),
            any_value(remedy)
        ) as message
    from {{ checks }}
    where severity = 'critical' and not passed and not is_waived
    group by expectation
)

select
    case
        when count(*) = 0 then true
        else {{ firmstress.stop_with("'Check ' || string_agg(message, chr(10) || 'Check ' order by expectation)" ~ advice) }}
    end as is_open
from failures
{% endmacro %}


{#- Adds a later layer's results to `quality_checks` before its gate, so that BI and the reports
    see them even when the gate then fails. -#}
{% macro record_checks(layer, checks) %}
    delete from {{ ref('quality_checks') }} where layer = '{{ layer }}';
    insert into {{ ref('quality_checks') }} by name
    select *, {{ firmstress.is_synthetic() }} as is_synthetic from {{ checks }}
{% endmacro %}
