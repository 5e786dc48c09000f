models:
  - name: partial_effects
    description: >-
      A row per panel, smooth term in one or two covariates, and point on their grid. The GAM's
      curves and surfaces, with 95% bands.
    config: {meta: {grain: [panel, feature, second_feature, value, second_value]}}
    columns:
      - {name: panel, data_type: varchar, description: '{{ doc("hazard_panel") }}'}
      - name: feature
        data_type: varchar
        description: '{{ doc("feature") }} {{ doc("size_features") }}'
      - name: second_feature
        data_type: varchar
        description: >-
          The other covariate of a term in two. {{ doc("size_features") }}
      - name: value
        data_type: double
        description: The covariate's value.
      - name: second_value
        data_type: double
        description: The other's.
      - name: effect
        data_type: double
        description: The change in log-odds from the median firm.
      - name: std_error
        data_type: double
        description: Its standard error, given the smoothing.
      - name: lower_95
        data_type: double
        description: The lower edge of the band.
      - name: upper_95
        data_type: double
        description: The upper edge.
      - {name: degrees_of_freedom, data_type: double, description: '{{ doc("hazard_freedom") }}'}
      - {name: aic, data_type: double, description: '{{ doc("hazard_aic") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
