models:
  - name: default_labels
    description: >-
      A row per firm, year and definition of default, for each year of accounts and the year after.
    config: {meta: {grain: [firm_id, year, definition]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: year
        data_type: integer
        description: The calendar year of the outcome.
      - {name: definition, data_type: varchar, description: '{{ doc("definition") }}'}
      - name: is_default
        data_type: boolean
        description: The firm was in default at some time in the year. NULL when that is unknown.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
