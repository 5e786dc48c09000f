models:
  - name: input_scenarios
    description: A row per scenario, period and variable. Files have a column per variable.
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - name: horizon
        data_type: integer
        description: Required. Years after the starting year, from 1.
      - name: sector
        data_type: varchar
        description: The sector that a direct shock hits. Empty or `all` for every other one.
      - name: variable
        data_type: varchar
        description: The name of the file's column, as in `macro`.
      - name: value
        data_type: double
        description: The value. Rates are in percent.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
      - name: quarter
        data_type: integer
        description: For a quarterly path, the quarter within the horizon's year, from 1 to 4.
