models:
  - name: dim_scenarios
    description: A row per scenario. Every scenario, and history.
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario_or_observed") }}'}
      - name: origin
        data_type: varchar
        description: >-
          `written`, `replayed`, `generated` or `observed`.
      - name: years
        data_type: integer
        description: Its length.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
