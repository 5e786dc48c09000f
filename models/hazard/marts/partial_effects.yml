models:
  - name: partial_effects
    description: >-
      A row per panel, smooth term in one or two covariates, and point on their grid. The curves and
      surfaces of the generalised additive model (GAM), with 95% bands.
    config: {meta: {grain: [panel, feature, second_feature, value, second_value]}}
    columns:
      - {name: panel, data_type: varchar, description: '{{ doc("hazard_panel") }}'}
      - name: feature
        data_type: varchar
        description: '{{ doc("feature") }} {{ doc("size_features") }}'
      - name: second_feature
        data_type: varchar
        description: >-
          The second covariate, when the term has two. {{ doc("size_features") }}
      - name: value
        data_type: double
        description: The value of `feature` at this point of the grid.
      - name: second_value
        data_type: double
        description: The value of `second_feature` at this point of the grid.
      - name: effect
        data_type: double
        description: The change in the log-odds of default from the median firm.
      - name: std_error
        data_type: double
        description: The standard error of `effect`, given the smoothing.
      - name: lower_95
        data_type: double
        description: The lower edge of the 95% band around `effect`.
      - name: upper_95
        data_type: double
        description: The upper edge of the 95% band around `effect`.
      - {name: degrees_of_freedom, data_type: double, description: '{{ doc("hazard_freedom") }}'}
      - {name: aic, data_type: double, description: '{{ doc("hazard_aic") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
