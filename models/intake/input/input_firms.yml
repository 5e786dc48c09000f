models:
  - name: input_firms
    description: A row per firm. Gives names, and sectors where statements have none.
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: industry_code, data_type: varchar, description: '{{ doc("industry_code") }}'}
      - {name: country, data_type: varchar, description: '{{ doc("country") }}'}
      - name: region
        data_type: varchar
        description: The firm's region.
      - name: legal_form
        data_type: varchar
        description: The firm's legal form.
      - name: founded_on
        data_type: date
        description: The day the firm was founded.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
