models:
  - name: monthly_single_factors
    description: >-
      A row per ratio and outcome. Its distribution, and its regression on its own, as in Tables 5
      and 7 of Burova and others (2020). `interest_rate` is Table 8, and has no regression.
    config: {meta: {grain: [ratio, outcome]}}
    columns:
      - name: ratio
        data_type: varchar
        description: >-
          The ratio of Table 4 of Burova and others (2020), or the `interest_rate` of new loans. {{
          doc("monthly_ratios") }}
      - name: outcome
        data_type: boolean
        description: Whether these training rows default.
      - name: mean
        data_type: double
        description: The ratio's mean in them.
      - name: std_deviation
        data_type: double
        description: Its standard deviation.
      - name: lowest
        data_type: double
        description: Its minimum.
      - name: highest
        data_type: double
        description: Its maximum.
      - name: estimate
        data_type: double
        description: Its coefficient when it is the only term.
      - name: std_error
        data_type: double
        description: Clustered by firm.
      - name: p_value
        data_type: double
        description: Of the Wald test.
      - name: pseudo_r_squared
        data_type: double
        description: McFadden's.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
