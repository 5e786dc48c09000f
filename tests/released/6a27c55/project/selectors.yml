selectors:
  - name: inputs
    description: Reads and checks the inputs, writes the quality reports, and stops.
    definition:
      method: fqn
      value: staging_gate
      parents: true
      indirect_selection: cautious

  - name: early_warning
    description: Thresholds, signals and weak tails.
    definition:
      union:
        - {method: fqn, value: signal_performance, parents: true, indirect_selection: cautious}
        - {method: fqn, value: threshold_summary, parents: true, indirect_selection: cautious}
        - {method: fqn, value: threshold_distributions, parents: true, indirect_selection: cautious}
        - {method: fqn, value: distress_event_study, parents: true, indirect_selection: cautious}
        - {method: fqn, value: weak_tails, parents: true, indirect_selection: cautious}
        - {method: fqn, value: financing_classes, parents: true, indirect_selection: cautious}

  - name: default_models
    description: Annual PDs and their validation.
    definition:
      union:
        - {method: fqn, value: model_performance, parents: true, indirect_selection: cautious}
        - {method: fqn, value: model_validation, parents: true, indirect_selection: cautious}
        - {method: fqn, value: rating_migrations, parents: true, indirect_selection: cautious}
        - {method: fqn, value: pd_drivers, parents: true, indirect_selection: cautious}

  - name: stress_test
    description: The balance-sheet simulation and its backtest.
    definition:
      union:
        - {method: fqn, value: stress_summary, parents: true, indirect_selection: cautious}
        - {method: fqn, value: stress_percentiles, parents: true, indirect_selection: cautious}
        - {method: fqn, value: stress_vulnerability, parents: true, indirect_selection: cautious}
        - {method: fqn, value: debt_at_risk, parents: true, indirect_selection: cautious}
        - {method: fqn, value: reverse_stress, parents: true, indirect_selection: cautious}
        - {method: fqn, value: stress_backtests, parents: true, indirect_selection: cautious}

  - name: capital
    description: Provisions, capital and the backtest of the VaR.
    definition:
      union:
        - {method: fqn, value: bank_capital, parents: true, indirect_selection: cautious}
        - {method: fqn, value: tail_contributions, parents: true, indirect_selection: cautious}
        - {method: fqn, value: var_backtests, parents: true, indirect_selection: cautious}
        - {method: fqn, value: hazard_backtests, parents: true, indirect_selection: cautious}

  - name: monthly_pds
    description: Monthly PDs and the risk of new loans.
    definition:
      union:
        - {method: fqn, value: monthly_model_performance, parents: true, indirect_selection: cautious}
        - {method: fqn, value: monthly_coefficients, parents: true, indirect_selection: cautious}
        - {method: fqn, value: new_loan_risk, parents: true, indirect_selection: cautious}

  - name: term_structures
    description: Forward intensities and their projection.
    definition:
      union:
        - {method: fqn, value: pd_term_structure, parents: true, indirect_selection: cautious}
        - {method: fqn, value: term_structure_performance, parents: true, indirect_selection: cautious}
        - {method: fqn, value: projected_pds, parents: true, indirect_selection: cautious}

  - name: scenarios
    description: After a whole build, runs new scenarios on the fitted models and publishes.
    definition:
      union:
        - {method: fqn, value: source_files, parents: true, indirect_selection: empty}
        - {method: fqn, value: pd_frozen, indirect_selection: empty}
        - {method: fqn, value: files_scenarios, indirect_selection: empty}
        - {method: fqn, value: us_listed_fed_tables, indirect_selection: empty}
        - {method: fqn, value: us_listed_quarters, indirect_selection: empty}
        - {method: fqn, value: input_scenarios, indirect_selection: empty}
        - {method: fqn, value: stg_scenarios, indirect_selection: empty}
        - {method: fqn, value: staging_checks, indirect_selection: empty}
        - {method: fqn, value: quality_checks, indirect_selection: empty}
        - {method: fqn, value: staging_reports, indirect_selection: empty}
        - {method: fqn, value: staging_gate, indirect_selection: empty}
        - {method: fqn, value: core_checks, indirect_selection: empty}
        - {method: fqn, value: coverage_of_inputs, indirect_selection: empty}
        - {method: fqn, value: run_settings, indirect_selection: empty}
        - {method: fqn, value: run_consistency, indirect_selection: empty}
        - {method: fqn, value: stress_written_values, children: true, indirect_selection: empty}
        - {method: fqn, value: stress_replayed_values, children: true, indirect_selection: empty}
