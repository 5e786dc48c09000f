models:
  - name: hazard_backtests
    description: >-
      A row per hazard model and year. AUC, log score, and the forecast default rate and debt in
      distress with 90% intervals.
    config: {meta: {grain: [model, year]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: year, data_type: integer, description: '{{ doc("year_at_risk") }}'}
      - name: firm_years
        data_type: bigint
        description: The number of firms that were active in the year.
      - {name: defaults, data_type: bigint, description: '{{ doc("defaults") }}'}
      - {name: default_rate, data_type: double, description: '{{ doc("default_rate") }}'}
      - name: mean_pd
        data_type: double
        description: The forecast default rate.
      - name: rate_lower_90
        data_type: double
        description: The lower end of the 90% interval of the forecast default rate.
      - name: rate_upper_90
        data_type: double
        description: The upper end of the 90% interval of the forecast default rate.
      - {name: auc, data_type: double, description: '{{ doc("auc") }}'}
      - name: auc_std_error
        data_type: double
        description: DeLong's standard error of the AUC.
      - {name: log_score, data_type: double, description: '{{ doc("log_score") }}'}
      - {name: brier_score, data_type: double, description: '{{ doc("brier_score") }}'}
      - name: debt_in_distress
        data_type: double
        description: The financial debt of the firms that became insolvent.
      - name: predicted_debt
        data_type: double
        description: >-
          The forecast of `debt_in_distress`, the debt of the firms that become insolvent.
      - name: debt_lower_90
        data_type: double
        description: The lower end of the 90% interval of `predicted_debt`.
      - name: debt_upper_90
        data_type: double
        description: The upper end of the 90% interval of `predicted_debt`.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
