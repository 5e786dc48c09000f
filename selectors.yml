# A selector for each capability, which also runs what that needs.
selectors:
  - name: run
    description: Checks the settings, and lists the files.
    definition: {method: tag, value: run, parents: true, indirect_selection: cautious}
  - name: intake
    description: Reads and checks the inputs, and writes the quality reports.
    definition:
      union:
        - {method: tag, value: intake, parents: true, indirect_selection: cautious}
        - {method: tag, value: input_gate, parents: true, indirect_selection: cautious}
  - name: quality
    description: Runs the checks of every layer.
    definition: {method: tag, value: quality, parents: true, indirect_selection: cautious}
  - name: firms
    description: Firm-years, ratios and labels.
    definition: {method: tag, value: firms, parents: true, indirect_selection: cautious}
  - name: early_warning
    description: Thresholds, signals and weak tails.
    definition: {method: tag, value: early_warning, parents: true, indirect_selection: cautious}
  - name: annual_pd
    description: Annual PDs and their validation.
    definition: {method: tag, value: annual_pd, parents: true, indirect_selection: cautious}
  - name: hazard
    description: The hazard models, frailty and the backtest of the VaR.
    definition: {method: tag, value: hazard, parents: true, indirect_selection: cautious}
  - name: monthly_pd
    description: Monthly PDs and the risk of new loans.
    definition: {method: tag, value: monthly_pd, parents: true, indirect_selection: cautious}
  - name: scenario
    description: The scenarios' paths, and the regressions that carry them to firms.
    definition: {method: tag, value: scenario, parents: true, indirect_selection: cautious}
  - name: term_structure
    description: Forward intensities and their projection.
    definition: {method: tag, value: term_structure, parents: true, indirect_selection: cautious}
  - name: stress
    description: The stress test and its backtest.
    definition: {method: tag, value: stress, parents: true, indirect_selection: cautious}
  - name: capital
    description: Provisions and capital, with the backtest of the VaR.
    definition:
      union:
        - {method: tag, value: capital, parents: true, indirect_selection: cautious}
        - {method: tag, value: hazard, parents: true, indirect_selection: cautious}
  - name: results
    description: Everything. It publishes.
    definition: {method: tag, value: results, parents: true, indirect_selection: cautious}

  - name: scenarios
    description: After a whole build, runs new scenarios on the fitted models and publishes.
    definition:
      union:
        - {method: tag, value: file_list, parents: true, indirect_selection: empty}
        - {method: tag, value: reread_for_scenarios, indirect_selection: empty}
        - {method: tag, value: scenario_source, children: true, indirect_selection: empty}

  # Other names for the first ones.
  - {name: inputs, definition: {method: selector, value: intake}}
  - {name: default_models, definition: {method: selector, value: annual_pd}}
  - {name: monthly_pds, definition: {method: selector, value: monthly_pd}}
  - {name: term_structures, definition: {method: selector, value: term_structure}}
  - {name: stress_test, definition: {method: selector, value: stress}}
