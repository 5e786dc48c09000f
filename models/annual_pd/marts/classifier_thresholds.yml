models:
  - name: classifier_thresholds
    description: >-
      A row per classifier and threshold. F2 against the threshold in the evaluation set, as in
      Figure 6 of Cuesta-Mora and Gómez (2025).
    config: {meta: {grain: [model, threshold]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - name: threshold
        data_type: double
        description: The score from which a firm is classed as a default, from 0.01 to 0.99.
      - {name: precision, data_type: double, description: '{{ doc("precision") }}'}
      - {name: recall, data_type: double, description: '{{ doc("recall") }}'}
      - {name: f2, data_type: double, description: '{{ doc("f2") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
