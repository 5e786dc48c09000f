models:
  - name: model_performance
    description: >-
      A row per model and sample, with the PD model's AUC, log score, F2 and calibration. The
      `cross_validation` sample was also used to choose the calibration, threshold and champion. The
      other samples played no part in those choices.
    config: {meta: {grain: [model, sample]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("sample") }}'}
      - {name: is_champion, data_type: boolean, description: '{{ doc("is_champion") }}'}
      - name: first_year
        data_type: integer
        description: The first fiscal year in the sample.
      - name: last_year
        data_type: integer
        description: The last fiscal year in the sample.
      - name: firm_years
        data_type: bigint
        description: The number of firm-years in the sample.
      - {name: defaults, data_type: bigint, description: '{{ doc("defaults") }}'}
      - {name: default_rate, data_type: double, description: '{{ doc("default_rate") }}'}
      - name: mean_pd
        data_type: double
        description: The mean PD, to compare with the default rate.
      - {name: auc, data_type: double, description: '{{ doc("auc") }}'}
      - name: auc_std_error
        data_type: double
        description: DeLong's standard error of the AUC.
      - {name: log_score, data_type: double, description: '{{ doc("log_score") }}'}
      - {name: brier_score, data_type: double, description: '{{ doc("brier_score") }}'}
      - name: threshold
        data_type: double
        description: The PD from which a firm is at risk.
      - {name: precision, data_type: double, description: '{{ doc("precision") }}'}
      - {name: recall, data_type: double, description: '{{ doc("recall") }}'}
      - {name: f2, data_type: double, description: '{{ doc("f2") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
