models:
  - name: scenario_values
    description: >-
      A row per scenario, year, sector and variable. Every scenario as written, replayed or
      generated, with history.
    config: {meta: {grain: [scenario, year, sector, variable]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario_or_observed") }}'}
      - name: origin
        data_type: varchar
        description: >-
          Where the scenario comes from: `written`, `replayed`, `generated`, `observed`, or `added`
          for a baseline that was not given.
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: year, data_type: integer, description: '{{ doc("projected_year") }}'}
      - name: sector
        data_type: varchar
        description: The sector of a direct shock, or `all`.
      - name: variable
        data_type: varchar
        description: The name of the column in `macro` or `scenarios`.
      - name: value
        data_type: double
        description: The annual value in the unit of the input, so rates are in percent.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
