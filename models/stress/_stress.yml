models:
  - name: stress_scenario_values
    description: Scenario values by whole year.
  - name: stress_credit_series
    description: Credit to GDP up to the starting year, and along each scenario.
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
  - name: stress_population
    description: The firms of the starting year, with the reason for any that cannot be simulated.
  - name: stress_simulation
    description: Simulated accounts from horizon 1.
  - name: stress_firm_years
    description: Observed and simulated accounts with their ratios.
  - name: stress_pd_panel
    description: The features of those years.
  - name: stress_pds
    description: The champion's PD for those years.
