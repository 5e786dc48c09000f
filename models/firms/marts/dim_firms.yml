models:
  - name: dim_firms
    description: A row per firm. Its latest name, sector and country.
    config: {meta: {grain: [firm_id]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: industry_code, data_type: varchar, description: '{{ doc("industry_code") }}'}
      - {name: country, data_type: varchar, description: '{{ doc("country") }}'}
      - name: first_year
        data_type: integer
        description: The first fiscal year with accounts. NULL for a borrower that files none.
      - name: last_year
        data_type: integer
        description: The last fiscal year with accounts. NULL for a borrower that files none.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
