models:
  - name: stress_exclusions
    description: A row per firm of the starting year that is not simulated.
    config: {meta: {grain: [firm_id]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: financial_debt, data_type: double, description: '{{ doc("financial_debt") }}'}
      - name: reason
        data_type: varchar
        description: >-
          Why the firm is not simulated, such as `missing_sales`, `negative_costs` or
          `already_insolvent`.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
