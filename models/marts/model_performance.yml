models:
  - name: model_performance
    description: A row per model and sample with known outcomes.
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - name: sample
        data_type: varchar
        description: >-
          `cross_validation`, which also set the calibration and threshold, or `out_of_time`, which
          set nothing.
      - {name: is_champion, data_type: boolean, description: '{{ doc("is_champion") }}'}
      - name: first_year
        data_type: integer
        description: The first fiscal year in the sample.
      - name: last_year
        data_type: integer
        description: The last fiscal year in the sample.
      - name: firm_years
        data_type: bigint
        description: The rows in the sample.
      - name: defaults
        data_type: bigint
        description: The rows followed by a default.
      - name: default_rate
        data_type: double
        description: Defaults over firm-years.
      - name: mean_pd
        data_type: double
        description: The mean PD, to compare with the default rate.
      - name: auc
        data_type: double
        description: The area under the ROC curve. NULL unless the sample has both outcomes.
      - name: log_score
        data_type: double
        description: The mean negative log-likelihood. Lower is better.
      - name: brier_score
        data_type: double
        description: The mean squared error of the PD. Lower is better.
      - name: threshold
        data_type: double
        description: The PD from which a firm is at risk.
      - name: precision
        data_type: double
        description: The share of firms at risk that defaulted.
      - name: recall
        data_type: double
        description: The share of defaults that were at risk.
      - name: f2
        data_type: double
        description: The F2 score at the threshold.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
