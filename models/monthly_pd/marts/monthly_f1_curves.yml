models:
  - name: monthly_f1_curves
    description: >-
      A row per population, sample, measure, model and threshold. F1 at thresholds from 0.01 to 0.5.
    config: {meta: {grain: [population, sample, measure, model, threshold]}}
    columns:
      - {name: population, data_type: varchar, description: '{{ doc("population") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("monthly_sample") }}'}
      - {name: measure, data_type: varchar, description: '{{ doc("monthly_measure") }}'}
      - {name: model, data_type: varchar, description: '{{ doc("monthly_model") }}'}
      - name: threshold
        data_type: double
        description: The PD from which a row is flagged as a default.
      - name: f1
        data_type: double
        description: The harmonic mean of precision and recall.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
