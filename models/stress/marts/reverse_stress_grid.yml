models:
  - name: reverse_stress_grid
    description: >-
      A row per measure that has a limit, GDP growth and change in the policy rate. Which
      combinations, kept up for two years, take the measure past its limit.
    config: {meta: {grain: [measure, gdp_growth, policy_rate_change]}}
    columns:
      - name: measure
        data_type: varchar
        description: >-
          `debt_at_risk`, the share of debt with cover below `cover_threshold`,
          or `expected_defaults`, as a share of firms.
      - name: limit_value
        data_type: double
        description: The limit that was set for the measure.
      - name: gdp_growth
        data_type: double
        description: GDP growth in each of the two simulated years.
      - name: policy_rate_change
        data_type: double
        description: The policy rate in each of the two simulated years, less the starting year's.
      - name: peak_value
        data_type: double
        description: The measure in its worst year.
      - name: peak_horizon
        data_type: integer
        description: The horizon of the year in which the measure is worst.
      - name: is_breached
        data_type: boolean
        description: Whether the measure passes its limit in its worst year.
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
