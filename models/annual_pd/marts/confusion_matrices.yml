models:
  - name: confusion_matrices
    description: >-
      A row per classifier, sample, cutoff, outcome and prediction. The counts of
      `classifier_performance` as a matrix, as in Figure 5 of Cuesta-Mora and Gómez (2025).
    config: {meta: {grain: [model, sample, cutoff, is_default, is_flagged]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("classified_sample") }}'}
      - {name: cutoff, data_type: varchar, description: '{{ doc("cutoff") }}'}
      - name: is_default
        data_type: boolean
        description: Whether the firms in this cell of the matrix defaulted.
      - name: is_flagged
        data_type: boolean
        description: Whether the firms in this cell of the matrix were classed as defaults.
      - name: firm_years
        data_type: bigint
        description: The number of firm-years in this cell of the matrix.
      - name: share
        data_type: double
        description: The cell's share of the firm-years with the same outcome.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
