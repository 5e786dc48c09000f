models:
  - name: portfolio_backtests
    description: >-
      A row per hazard model, year and lender. The default rate that was forecast, its 90% interval,
      and what happened.
    config: {meta: {grain: [model, year, lender_id]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year_at_risk") }}'}
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_or_all") }}'}
      - name: firms
        data_type: bigint
        description: The active firms in the portfolio.
      - name: defaults
        data_type: bigint
        description: The portfolio's firms that became insolvent in the year.
      - name: default_rate
        data_type: double
        description: The share of the portfolio's firms that became insolvent in the year.
      - name: mean_pd
        data_type: double
        description: The forecast of the portfolio's default rate.
      - name: lower_90
        data_type: double
        description: The lower end of the 90% interval of the forecast default rate.
      - name: value_at_risk
        data_type: double
        description: >-
          The upper end of the 90% interval of the forecast default rate, which is its 95% value at
          risk.
      - name: is_breached
        data_type: boolean
        description: Whether the default rate was above `value_at_risk`.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
