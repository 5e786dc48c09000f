{#- It reads the last whole build's tables by name: a ref would make it wait for this build's. -#}
{%- set stamps = [] -%}
{%- set is_partial = execute and 'model.firmstress.run_started' not in selected_resources -%}
{%- for name in ['run_started', 'run_fitted'] if is_partial -%}
    {%- set stamp = adapter.get_relation(this.database, this.schema, name) -%}
    {%- do stamps.append('(select fingerprint from ' ~ stamp ~ ')' if stamp else 'null') -%}
{%- endfor %}

with requested as (
    {{ fitting_fingerprint() }}
)

select
    case
        when true {%- for stamp in stamps %} and fingerprint = {{ stamp }}{% endfor %} then true
        else {{ stop_with("'More than the scenarios has changed since the last whole build, or that '
            || 'build did not finish. Run a whole build, without a selector.'") }}
    end as is_consistent
from requested
