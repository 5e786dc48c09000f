models:
  - name: monthly_coefficients
    description: >-
      A row per measure, model, industry, leverage class and term. Coefficients with errors
      clustered by firm.
    config: {meta: {grain: [measure, model, industry, leverage, term]}}
    columns:
      - {name: measure, data_type: varchar, description: '{{ doc("monthly_measure") }}'}
      - {name: model, data_type: varchar, description: '{{ doc("monthly_model") }}'}
      - {name: industry, data_type: varchar, description: '{{ doc("industry") }}'}
      - {name: leverage, data_type: varchar, description: '{{ doc("leverage") }}'}
      - name: term
        data_type: varchar
        description: >-
          A ratio, a term from the registry, a grade or another dummy, `spread`, `maturity_years` or `constant`.
          `high_leverage` is the dummy for a `leverage` of `high`. {{ doc("monthly_ratios") }}
      - name: estimate
        data_type: double
        description: >-
          The term's coefficient. Model 3 has a whole set for each pair of industry and leverage
          class, and a pair with none uses Model 2.
      - name: std_error
        data_type: double
        description: The coefficient's standard error, clustered by firm.
      - name: p_value
        data_type: double
        description: The p-value of the Wald test that the coefficient is 0.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
