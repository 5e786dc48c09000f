models:
  - name: stress_scenario_values
    description: The values of written, replayed and generated scenarios, by whole year.
  - name: stress_credit_series
    description: Credit to GDP up to the starting year.
  - name: stress_credit_gap
    description: The standardised one-sided gap of that series.
  - name: stress_history
    description: The macro variables of the regressions by year, with rates as fractions.
  - name: stress_regression_panel
    description: The variables of equations 10 and 11, up to the starting year.
  - name: stress_equations
    description: The estimated coefficients, or why an equation has none.
  - name: stress_paths
    description: Each scenario's drivers by horizon, or the `problem` that keeps it from running.
  - name: stress_baseline
    description: The scenario that every other is compared with, given or added.
  - name: stress_all_scenarios
    description: The scenarios that were given, and the baseline if one was added.
  - name: stress_all_values
    description: Their values.
  - name: stress_run_paths
    description: The macro path of each scenario that runs, the baseline included.
  - name: stress_transitions
    description: A sample of past firm-years, each beside the firm's next year.
  - name: stress_donors
    description: The donors and slopes of the draws, or the `problem` that leaves the run without.
  - name: stress_headline_firms
    description: The firms of the one projection that is quoted.
  - name: stress_outcomes
    description: What the firms of each backtest origin went on to do.
  - name: stress_population
    description: The firms of the starting year, with the reason for any that cannot be simulated.
  - name: stress_simulation
    description: Simulated accounts from horizon 1.
  - name: stress_firm_years
    description: Observed and simulated accounts with their ratios.
  - name: stress_written_values
    description: The values of written and published scenarios, by whole year.
  - name: stress_replayed_values
    description: Past episodes, carried over to the starting year.
  - name: stress_generated_values
    description: Scenarios that a VAR derives from a fall in a commodity price.
  - name: stress_scenarios
    description: Every scenario by name, with its origin and length.
  - name: stress_shocks
    description: >-
      Each scenario's direct shocks for each sector of the starting year, or the `problem` with
      them.
  - name: stress_drivers
    description: >-
      All that moves a firm, by projection, scenario, horizon and sector, with its starting values.
  - name: stress_firms
    description: >-
      Every firm-year up to the starting year, with its size class and any reason that it cannot be
      simulated.
  - name: stress_origins
    description: The firms of each year that the backtest starts from or compares with.
  - name: stress_measures
    description: What is worked out for each draw, as SQL over the aliases `now` and `before`.
  - name: stress_draws
    description: Each firm's means over draws, and percentiles by sector and size.
  - name: stress_variants
    description: Mean PDs with one variable moving at a time.
  - name: stress_limits
    description: The multiples and grid points of reverse stress.
  - name: stress_hindcasts
    description: Forecasts from past years.
  - name: stress_firm_risk
    description: Each firm's risk by scenario, projection and horizon, from horizon 0.
  - name: stress_coverage
    description: The share of firms and debt that can be simulated, by year, sector and size class.
  - name: stress_observed
    description: >-
      The past firm-years that could have been simulated, which the projections are joined to.
  - name: stress_variant_pds
    description: The mean PD of each scenario and of its variants, by sector and in total.
  - name: stress_credit_paths
    description: That series continued along each scenario.
  - name: stress_credit_path_gaps
    description: The same gap along each scenario.
