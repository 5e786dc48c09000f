models:
  - name: input_macro
    description: >-
      A row per period and variable. Files have a column per variable. The stress test needs
      `gdp_growth`.
    columns:
      - name: year
        data_type: integer
        description: One of `year`, `quarter` and `month` is required.
      - name: quarter
        data_type: varchar
        description: Such as `2019 Q1`, or 1 to 4 beside `year`.
      - name: month
        data_type: varchar
        description: Such as `2019-01`, or 1 to 12 beside `year`.
      - name: variable
        data_type: varchar
        description: The name of the file's column.
      - name: value
        data_type: double
        description: The value. Rates are in percent.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
