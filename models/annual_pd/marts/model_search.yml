models:
  - name: model_search
    description: >-
      A row per purpose, model and set of hyperparameters that was tried, with its score.
    config: {meta: {grain: [purpose, model, hyperparameters]}}
    columns:
      - name: purpose
        data_type: varchar
        description: >-
          What the model is tuned for: `classification`, on rows balanced by SMOTE, or
          `probability`.
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - name: hyperparameters
        data_type: varchar
        description: The candidate's hyperparameters, as JSON.
      - name: folds
        data_type: integer
        description: >-
          The number of cross-validation folds on which the candidate was scored. Compare scores
          only between candidates with the same number.
      - name: metric
        data_type: varchar
        description: >-
          What `score` measures: `f2`, where higher is better, or `log_score`, where lower is
          better.
      - name: score
        data_type: double
        description: The candidate's mean score over its cross-validation folds.
      - name: is_chosen
        data_type: boolean
        description: The final model uses this set of hyperparameters.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
