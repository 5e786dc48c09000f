models:
  - name: intensity_returns
    description: >-
      Each listed firm's log return since its last price, and its country's mean return that day.
  - name: intensity_market_months
    description: >-
      What Merton's model needs for each listed firm and month, or the `problem` that it has.
  - name: intensity_distances
    description: Distance to default by firm and month.
  - name: intensity_factors
    description: >-
      Risk factors by firm and step: months on the `market` basis, and fiscal years on `accounts`.
  - name: intensity_panel
    description: >-
      The factors that the intensities read, for firms at risk, with the steps to each ending and
      those for which it can be seen. Profitability is the arcsinh of ten times the ratio.
  - name: intensity_macro
    description: >-
      Each macro variable as a rate of change a year, in history (with no scenario) and along each
      scenario.
  - name: intensity_fits
    description: >-
      The forward-intensity model of each basis, with current firms' curves and past firms' scores.
  - name: intensity_paths
    description: Simulated PDs for each scenario, its benchmark, and each variable alone.
  - name: intensity_groups
    description: >-
      The projected PDs of each country and sector, with the share of the starting year's firms that
      they cover.
