exposures:
  - name: stability_report
    label: Stability report
    type: analysis
    description: The file reports/index.html, for the committee.
    owner: {name: the financial-stability department}
    depends_on:
      - ref('bank_capital')
      - ref('debt_at_risk')
      - ref('dim_firms')
      - ref('dim_scenarios')
      - ref('dim_sectors')
      - ref('firm_pds')
      - ref('firm_years')
      - ref('flag_performance')
      - ref('hazard_backtests')
      - ref('headlines')
      - ref('lender_paths')
      - ref('loan_losses')
      - ref('loss_backtests')
      - ref('loss_distributions')
      - ref('model_performance')
      - ref('model_validation')
      - ref('monthly_model_performance')
      - ref('new_loan_risk')
      - ref('pd_attribution')
      - ref('pd_term_structure')
      - ref('projected_pds')
      - ref('quality_checks')
      - ref('reverse_stress')
      - ref('run_coverage')
      - ref('run_settings')
      - ref('scenario_values')
      - ref('sector_thresholds')
      - ref('signal_performance')
      - ref('stress_backtests')
      - ref('stress_percentiles')
      - ref('stress_summary')
      - ref('stress_vulnerability')
      - ref('var_backtests')
      - ref('vintage_counts')
      - ref('warning_signals')
      - ref('watchlist')
      - ref('watchlist_changes')

  - name: quality_reports
    label: Quality reports
    type: analysis
    description: A page for each filing vintage, under reports/quality.
    owner: {name: the data team}
    depends_on:
      - ref('quality_checks')
      - ref('vintage_counts')
      - ref('filings')
      - ref('restatements')
      - ref('vintage_drift')
