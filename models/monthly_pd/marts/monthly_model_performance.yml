models:
  - name: monthly_model_performance
    description: >-
      A row per population, sample, measure and model. AUC, calibration and best F1, with ratings
      and spreads on the same new loans.
    config: {meta: {grain: [population, sample, measure, model]}}
    columns:
      - {name: population, data_type: varchar, description: '{{ doc("population") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("monthly_sample") }}'}
      - {name: measure, data_type: varchar, description: '{{ doc("monthly_measure") }}'}
      - {name: model, data_type: varchar, description: '{{ doc("monthly_model") }}'}
      - name: observations
        data_type: bigint
        description: The number of firm-months, or of loans in the population `new_loans`.
      - {name: defaults, data_type: bigint, description: '{{ doc("defaults") }}'}
      - {name: default_rate, data_type: double, description: '{{ doc("default_rate") }}'}
      - name: mean_pd
        data_type: double
        description: The mean PD of the observations.
      - {name: auc, data_type: double, description: '{{ doc("auc") }}'}
      - {name: log_score, data_type: double, description: '{{ doc("log_score") }}'}
      - {name: brier_score, data_type: double, description: '{{ doc("brier_score") }}'}
      - name: best_f1
        data_type: double
        description: The highest F1 score that any threshold reaches on the observations.
      - name: best_threshold
        data_type: double
        description: The PD threshold at which the F1 score is highest.
      - name: pseudo_r_squared
        data_type: double
        description: McFadden's pseudo R-squared, on the rows that the model was fitted to.
      - name: monthly_error
        data_type: double
        description: >-
          How far a month's mean PD is from that month's default rate, on average. NULL for `spread`
          and `new_loans`.
      - name: adjusted_monthly_error
        data_type: double
        description: >-
          How far a month's mean `adjusted_pd` is from that month's default rate, on average. The
          adjustment helps where this is below `monthly_error`.
      - name: adjusted_mean_pd
        data_type: double
        description: The mean of `adjusted_pd`.
      - name: adjusted_log_score
        data_type: double
        description: >-
          The log score of `adjusted_pd`. The adjustment helps where it is below `log_score`.
      - {name: is_quoted, data_type: boolean, description: '{{ doc("is_quoted") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
