models:
  - name: var_backtests
    description: >-
      A row per hazard model. How often its 95% value at risk (VaR) was breached, with Kupiec's
      test.
    config: {meta: {grain: [model]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - name: portfolios
        data_type: bigint
        description: The lender-years tested. Without lenders, the years of the whole economy.
      - name: breaches
        data_type: bigint
        description: >-
          The number of portfolios tested that had more defaults than their value at risk.
      - name: likelihood_ratio
        data_type: double
        description: >-
          Kupiec's statistic. It takes portfolios as independent, which those of one year are not.
      - name: asymptotic_p_value
        data_type: double
        description: The p-value of Kupiec's test, from the chi-squared distribution.
      - name: monte_carlo_p_value
        data_type: double
        description: The p-value of Kupiec's test, from 999,999 simulated samples.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
