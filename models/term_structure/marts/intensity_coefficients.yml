models:
  - name: intensity_coefficients
    description: >-
      A row per basis, event, term and horizon. The coefficients of the forward intensities.
    config: {meta: {grain: [basis, event, term, horizon_months]}}
    columns:
      - {name: basis, data_type: varchar, description: '{{ doc("basis") }}'}
      - name: event
        data_type: varchar
        description: >-
          The event whose intensity is modelled: `default` or `other_exit`.
      - name: term
        data_type: varchar
        description: >-
          A column of `risk_factors`, the flag of its absence, or `constant`.
          {{ doc("factor_liquidity") }} {{ doc("factor_profitability") }}
      - name: horizon_months
        data_type: integer
        description: How many months ahead the step that this coefficient applies to ends.
      - name: estimate
        data_type: double
        description: >-
          The change in the log intensity for a standard deviation of the winsorised factor.
          Profitability enters as the arcsinh of ten times the ratio.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
