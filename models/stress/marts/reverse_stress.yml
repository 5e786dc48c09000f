models:
  - name: reverse_stress
    description: >-
      A row per scenario and measure that has a limit. The smallest multiple of the scenario that
      takes the measure past its limit.
    config: {meta: {grain: [measure, scenario]}}
    columns:
      - name: measure
        data_type: varchar
        description: >-
          `debt_at_risk`, the share of debt with cover below `cover_threshold`,
          or `expected_defaults`, as a share of firms.
      - name: limit_value
        data_type: double
        description: The limit that was set for the measure.
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - name: multiple
        data_type: double
        description: >-
          How many times as severe as the scenario a path must be to pass the limit: 2 moves every
          variable twice as far from its starting value. It is found to within 0.01, is 0 when no
          shock is needed, and is NULL when 5 is not enough.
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
