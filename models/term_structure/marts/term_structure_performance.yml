models:
  - name: term_structure_performance
    description: A row per basis, sample and horizon. AUC and calibration of the cumulative PD.
    config: {meta: {grain: [basis, sample, horizon_months]}}
    columns:
      - {name: basis, data_type: varchar, description: '{{ doc("basis") }}'}
      - name: sample
        data_type: varchar
        description: >-
          `in_sample`, or `out_of_time` for a model that knew nothing after `test_from_year`.
      - name: horizon_months
        data_type: integer
        description: The length of the forecast.
      - name: observations
        data_type: bigint
        description: >-
          The number of firm-months, or firm-years on the `accounts` basis, that could be followed
          for `horizon_months`. Their periods overlap.
      - {name: defaults, data_type: bigint, description: '{{ doc("defaults") }}'}
      - {name: default_rate, data_type: double, description: '{{ doc("default_rate") }}'}
      - name: mean_pd
        data_type: double
        description: The mean cumulative PD of the observations.
      - {name: auc, data_type: double, description: '{{ doc("auc") }}'}
      - {name: log_score, data_type: double, description: '{{ doc("log_score") }}'}
      - {name: brier_score, data_type: double, description: '{{ doc("brier_score") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
