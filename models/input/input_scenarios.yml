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
        description: Empty or `all`. A scenario with rows for single sectors is not run.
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
        description: The quarter within the horizon's year, in the Federal Reserve's scenarios.
