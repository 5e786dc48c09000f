{% macro package_version() -%}
    0.1.0
{%- endmacro %}


{#- This package's models, as nodes of the graph. dbt has no graph while it parses. -#}
{% macro own_models() %}
    {%- set nodes = graph.nodes.values() if execute else [] -%}
    {{ return(nodes | selectattr('package_name', 'eq', 'firmstress')
        | selectattr('resource_type', 'eq', 'model') | list) }}
{% endmacro %}


{#- Ends a bare `dbt build` with the headline results. -#}
{% macro print_summary(results) %}
    {%- for result in results if result.node.unique_id == 'model.firmstress.published_marts' -%}
        {%- if execute and result.status == 'success' and flags.WHICH in ('build', 'run') -%}
            {%- set summary = run_query('select summary from ' ~ result.node.relation_name) -%}
            {%- do log('\n\n' ~ summary.rows[0][0] ~ '\n', info=true) -%}
        {%- endif -%}
    {%- endfor -%}
{% endmacro %}


{#- A query for a hash of the settings, inputs and code, equal for runs whose fitted models must be
    equal. It leaves out scenarios and what only they, or the machine, depend on. The models'
    checksums tell one release's warehouse from another's. -#}
{% macro fitting_fingerprint() -%}
select md5(string_agg(part, '|' order by part)) as fingerprint
from (
    select entries.key || '=' || coalesce(cast(entries.value as varchar), '') as part
    from {{ ref('settings') }} as settings, json_each(settings.as_json) as entries
    where entries.key not in (
        'replays', 'commodity_scenarios', 'debt_at_risk_limit', 'expected_defaults_limit', 'lgd',
        'capital_confidence', 'vasicek_loading', 'intensity_simulations', 'risk_factor_variables',
        'workbook', 'currency', 'amount_multiple', 'threads', 'dask_scheduler', 'out', 'data',
        'duckdb_memory_gb', 'frozen_models', 'credit_conversion_factor', 'euro_rate',
        'scenario_weights'
    )
    union all
    select input_name || '=' || sha256 as part from {{ ref('source_files') }}
    where input_name not in ('scenarios', 'fed_scenarios', 'unrecognised')
    union all
    select sha256 as part from {{ ref('pd_frozen') }}
    union all
    {%- set checksums = firmstress.own_models() | map(attribute='checksum.checksum') | sort %}
    select '{{ firmstress.package_version() }} {{ checksums | join }}' as part
)
{%- endmacro %}
