models:
  - name: reverse_stress_grid
    description: >-
      A row per limited measure, GDP growth and rate change. Which combinations, kept up for two
      years, pass the limit.
    config: {meta: {grain: [measure, gdp_growth, policy_rate_change]}}
    columns:
      - name: measure
        data_type: varchar
        description: >-
          `debt_at_risk`, the share of debt with cover below `cover_threshold`,
          or `expected_defaults`, as a share of firms.
      - name: limit_value
        data_type: double
        description: The limit that was set for it.
      - name: gdp_growth
        data_type: double
        description: GDP growth in both years.
      - name: policy_rate_change
        data_type: double
        description: The policy rate in both years, less the starting year's.
      - name: peak_value
        data_type: double
        description: The measure in its worst year.
      - name: peak_horizon
        data_type: integer
        description: That year's horizon.
      - name: is_breached
        data_type: boolean
        description: Whether it passes the limit.
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
