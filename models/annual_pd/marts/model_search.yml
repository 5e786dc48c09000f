models:
  - name: model_search
    description: >-
      A row per purpose, model and set of hyperparameters that was tried, with its score.
    config: {meta: {grain: [purpose, model, hyperparameters]}}
    columns:
      - name: purpose
        data_type: varchar
        description: >-
          `classification` after SMOTE, or `probability`.
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - name: hyperparameters
        data_type: varchar
        description: The candidate, as JSON.
      - name: folds
        data_type: integer
        description: The folds that it met. Compare scores only between candidates that met as many.
      - name: metric
        data_type: varchar
        description: >-
          `f2`, where higher is better, or `log_score`, where lower is.
      - name: score
        data_type: double
        description: The mean over those folds.
      - name: is_chosen
        data_type: boolean
        description: The final model uses it.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
