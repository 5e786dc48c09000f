models:
  - name: hazard_risk_set
    description: >-
      The active firms of each year and their events, by section 4.1 of Christoffersen, Matin and
      Mølgaard (2018).
  - name: hazard_panel
    description: >-
      The risk set with its covariates. Here `fiscal_year` is the year at risk, which is what
      frailty goes by.
  - name: hazard_portfolios
    description: Each lender's borrowers at the start of each year of the backtest.
  - name: hazard_forecasts
    description: >-
      Each model's forecasts for each year, from an expanding window that ends two years before it.
  - name: hazard_estimates
    description: Coefficients, partial effects and frailty, from all years with outcomes.
  - name: hazard_breaches
    description: >-
      The portfolios of the VaR test: lenders where there are any, else the whole economy.
  - name: hazard_coverage_tests
    description: Kupiec's test for each model.
