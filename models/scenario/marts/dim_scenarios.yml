models:
  - name: dim_scenarios
    description: A row per scenario. Every scenario, and history.
    config: {meta: {grain: [scenario]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario_or_observed") }}'}
      - name: origin
        data_type: varchar
        description: >-
          Where the scenario comes from: `written`, `replayed`, `generated`, `observed`, or `added`
          for a baseline that was not given.
      - name: years
        data_type: integer
        description: The scenario's length in years.
      - name: is_baseline
        data_type: boolean
        description: Marks the one scenario that the others are compared with.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
