-- depends_on: {{ ref('marts_gate') }}

{%- set marts = [
    'default_labels', 'filings', 'firm_pds', 'firm_years', 'firms_at_risk', 'model_performance',
    'quality_checks', 'quarantined_filings', 'regression_coefficients', 'regression_table',
    'restatements', 'run_coverage', 'run_settings', 'scenario_paths', 'stress_exclusions',
    'stress_summary', 'stressed_firm_years', 'vintage_counts', 'vintage_drift',
] %}

{% for mart in marts %}
    select
        '{{ mart }}' as mart,
        {{ text_literal(ref(mart).render()) }} as relation_name
    {{ 'union all' if not loop.last }}
{% endfor %}
