{#- Makes a model wait for every mart. dbt takes dependencies only from what it reads while it
    parses, when there is no graph yet, so `make generate` writes the names here. -#}
{% macro wait_for_marts() %}
    {#- generated: marts -#}
    {%- set marts = ['at_risk_distributions', 'bank_capital', 'classifier_performance',
        'classifier_thresholds', 'confusion_matrices', 'debt_at_risk', 'default_labels',
        'default_rate_distributions', 'dim_firms', 'dim_models', 'dim_scenarios', 'dim_sectors',
        'distress_event_study', 'distress_summary', 'filings', 'financing_classes', 'firm_distress',
        'firm_pds', 'firm_years', 'firms_at_risk', 'flag_performance', 'frailty_estimates',
        'hazard_backtests', 'hazard_coefficients', 'headlines', 'intensity_coefficients',
        'lender_paths', 'loan_losses', 'loss_backtests', 'loss_distributions', 'model_performance',
        'model_search', 'model_validation', 'monthly_coefficients', 'monthly_correlations',
        'monthly_default_rates', 'monthly_f1_curves', 'monthly_model_performance',
        'monthly_model_tests', 'monthly_pds', 'monthly_sample_counts', 'monthly_single_factors',
        'new_loan_risk', 'partial_effects', 'pd_attribution', 'pd_drivers', 'pd_term_structure',
        'portfolio_backtests', 'projected_firm_pds', 'projected_pds', 'quality_checks',
        'quarantined_filings', 'rating_migrations', 'regression_coefficients', 'regression_table',
        'restatements', 'reverse_stress', 'reverse_stress_grid', 'risk_factors', 'run_coverage',
        'run_settings', 'scenario_paths', 'scenario_values', 'sector_sales_cycles',
        'sector_sensitivities', 'sector_thresholds', 'signal_performance', 'stress_backtests',
        'stress_exclusions', 'stress_percentiles', 'stress_summary', 'stress_vulnerability',
        'stressed_firm_years', 'tail_contributions', 'term_structure_performance',
        'threshold_distributions', 'threshold_samples', 'threshold_summary', 'var_backtests',
        'vintage_counts', 'vintage_drift', 'warning_signals', 'watchlist', 'watchlist_changes',
        'weak_tails'] -%}
    {#- end -#}
    {%- for mart in marts %}{% do ref(mart) %}{% endfor -%}
{% endmacro %}
