-- Stops a partial build from publishing new tables beside stale ones. One row, if it may go on.
{{ config(tags='reread_for_scenarios') }}
{# It reads the last whole build's tables by name: a ref would make it wait for this build's. -#}
{%- set message = "'More than the scenarios has changed since the last whole build, or that '
    || 'build did not finish. Run a whole build, without a selector.'" -%}
{%- set matches = ['true'] -%}
{%- set is_partial = execute and 'model.firmstress.run_started' not in selected_resources -%}
{%- for name in ['run_started', 'run_fitted'] if is_partial -%}
    {%- set stamp = adapter.get_relation(this.database, this.schema, name) -%}
    {%- do matches.append('fingerprint in (from ' ~ stamp ~ ')' if stamp else 'false') -%}
{%- endfor %}
{%- set is_unchanged = matches | join(' and ') %}

with requested as (
    {{ fitting_fingerprint() }}
)

select
    case
        when {{ is_unchanged }} then true
        else {{ stop_with(message) }}
    end as is_consistent
from requested
