models:
  - name: monthly_model_tests
    description: >-
      A row per model and test. The tests in Table 9 of Burova and others (2020), which are of Model
      3 only.
    config: {meta: {grain: [model, test]}}
    columns:
      - {name: model, data_type: varchar, description: '{{ doc("monthly_model") }}'}
      - name: test
        data_type: varchar
        description: >-
          The test's name: `pearson`, `shapiro_wilk` on 5,000 Pearson residuals, `ramsey` for the
          predictor's square and cube, or `link`.
      - name: statistic
        data_type: double
        description: The test's statistic. For `ramsey` and `link` it is clustered by firm.
      - name: degrees_of_freedom
        data_type: double
        description: The degrees of freedom of the test's chi-squared distribution.
      - name: p_value
        data_type: double
        description: >-
          The test's p-value. Residuals of a binary outcome are never normal, so Shapiro-Wilk always
          rejects.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
