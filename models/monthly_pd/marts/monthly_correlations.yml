models:
  - name: monthly_correlations
    description: >-
      A row per pair of variables. The correlations of the ratios and the outcome in the training
      rows, as in Table 6 of Burova and others (2020).
    config: {meta: {grain: [first_variable, second_variable]}}
    columns:
      - name: first_variable
        data_type: varchar
        description: >-
          The first variable of the pair: a ratio, or `outcome`. {{ doc("monthly_ratios") }}
      - name: second_variable
        data_type: varchar
        description: >-
          The second variable of the pair, which is a ratio. {{ doc("monthly_ratios") }}
      - name: correlation
        data_type: double
        description: Pearson's correlation between the two variables.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
