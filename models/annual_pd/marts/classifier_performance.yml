models:
  - name: classifier_performance
    description: >-
      A row per classifier, sample and cutoff. How well each classifier tells defaults from
      survivors, as in Table 5 of Cuesta-Mora and Gómez (2025). The classifiers are trained after
      SMOTE, which adds synthetic defaults to balance the training rows.
    config: {meta: {grain: [model, sample, cutoff]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("model") }}'}
      - {name: sample, data_type: varchar, description: '{{ doc("classified_sample") }}'}
      - {name: cutoff, data_type: varchar, description: '{{ doc("cutoff") }}'}
      - name: threshold
        data_type: double
        description: The score from which a firm is classed as a default. It is not a PD.
      - name: true_positives
        data_type: bigint
        description: Defaults that were flagged.
      - name: false_positives
        data_type: bigint
        description: Survivors that were flagged.
      - name: false_negatives
        data_type: bigint
        description: Defaults that were missed.
      - name: true_negatives
        data_type: bigint
        description: Survivors that were not flagged.
      - name: accuracy
        data_type: double
        description: The share of firm-years that were classed correctly.
      - {name: precision, data_type: double, description: '{{ doc("precision") }}'}
      - {name: recall, data_type: double, description: '{{ doc("recall") }}'}
      - {name: f2, data_type: double, description: '{{ doc("f2") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
