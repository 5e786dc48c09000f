models:
  - name: frailty_estimates
    description: >-
      A row per panel and year. The frailty is a yearly effect that all firms share. This table has
      its standard deviation σ, with an interval and a test, and each year's effect.
    config: {meta: {grain: [panel, year]}}
    columns:
      - {name: panel, data_type: varchar, description: '{{ doc("hazard_panel") }}'}
      - name: sigma
        data_type: double
        description: The standard deviation of the yearly effect on the log-odds.
      - name: sigma_lower
        data_type: double
        description: The lower end of the 95% profile-likelihood interval of `sigma`.
      - name: sigma_upper
        data_type: double
        description: The upper end of the 95% profile-likelihood interval of `sigma`.
      - name: likelihood_ratio
        data_type: double
        description: >-
          The likelihood-ratio statistic of the test that there is no frailty, which is a σ of 0.
      - name: p_value
        data_type: double
        description: >-
          The p-value of the test that there is no frailty, from the chi-squared distribution. It
          errs high, since σ cannot be negative.
      - name: year
        data_type: integer
        description: The year at risk in `risk_set`, and the fiscal year before it in `annual_pds`.
      - name: effect
        data_type: double
        description: The year's most likely effect on the log-odds of default.
      - name: effect_std_error
        data_type: double
        description: The standard deviation of the year's effect, given the other estimates.
      - {name: degrees_of_freedom, data_type: double, description: '{{ doc("hazard_freedom") }}'}
      - {name: aic, data_type: double, description: '{{ doc("hazard_aic") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
