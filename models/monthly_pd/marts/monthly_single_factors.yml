models:
  - name: monthly_single_factors
    description: >-
      A row per ratio and outcome. The ratio's distribution, and a regression on that ratio alone,
      as in Tables 5 and 7 of Burova and others (2020). The rows for `interest_rate` follow Table 8
      of Burova and others (2020), and have no regression.
    config: {meta: {grain: [ratio, outcome]}}
    columns:
      - name: ratio
        data_type: varchar
        description: >-
          The ratio of Table 4 of Burova and others (2020), or the `interest_rate` of new loans. {{
          doc("monthly_ratios") }}
      - name: outcome
        data_type: boolean
        description: Whether the row describes the training rows that default, or those that do not.
      - name: mean
        data_type: double
        description: The ratio's mean in the training rows with this outcome.
      - name: std_deviation
        data_type: double
        description: The ratio's standard deviation in the training rows with this outcome.
      - name: lowest
        data_type: double
        description: The ratio's minimum in the training rows with this outcome.
      - name: highest
        data_type: double
        description: The ratio's maximum in the training rows with this outcome.
      - name: estimate
        data_type: double
        description: The ratio's coefficient when it is the regression's only term.
      - name: std_error
        data_type: double
        description: The coefficient's standard error, clustered by firm.
      - name: p_value
        data_type: double
        description: The p-value of the Wald test that the coefficient is 0.
      - name: pseudo_r_squared
        data_type: double
        description: McFadden's pseudo R-squared of the regression on this ratio alone.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
