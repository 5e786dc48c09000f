models:
  - name: hazard_coefficients
    description: >-
      A row per panel, covariate and term. The coefficients of the multiperiod logit, after its
      covariates are selected.
    config: {meta: {grain: [panel, feature, term]}}
    columns:
      - {name: panel, data_type: varchar, description: '{{ doc("hazard_panel") }}'}
      - name: feature
        data_type: varchar
        description: '{{ doc("feature") }} {{ doc("size_features") }}'
      - name: term
        data_type: varchar
        description: >-
          What the coefficient is for: the covariate's `slope`, `missing` for the effect of a
          missing value, or the level of a category.
      - name: is_selected
        data_type: boolean
        description: Whether the thresholded Lasso kept the term in the model.
      - name: estimate
        data_type: double
        description: >-
          The change in the log-odds of default, for one standard deviation of a winsorised
          covariate, or for a dummy.
      - name: std_error
        data_type: double
        description: The coefficient's standard error, which ignores the selection and any frailty.
      - name: p_value
        data_type: double
        description: The p-value of the Wald test that the coefficient is 0.
      - {name: degrees_of_freedom, data_type: double, description: '{{ doc("hazard_freedom") }}'}
      - {name: aic, data_type: double, description: '{{ doc("hazard_aic") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
