models:
  - name: monthly_correlations
    description: >-
      A row per pair of variables. The correlations of the ratios and the outcome in the training
      rows, as in Table 6.
    columns:
      - name: first_variable
        data_type: varchar
        description: A ratio, or `outcome`.
      - name: second_variable
        data_type: varchar
        description: Another ratio.
      - name: correlation
        data_type: double
        description: Pearson's.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
