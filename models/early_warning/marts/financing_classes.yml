models:
  - name: financing_classes
    description: >-
      A row per indebted firm and fiscal year that reports the accounts needed. Whether the firm's
      earnings cover its interest and short-term debt.
    config: {meta: {grain: [firm_id, fiscal_year]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: financing_class, data_type: varchar, description: '{{ doc("financing_class") }}'}
      - name: is_depreciation_missing
        data_type: boolean
        description: >-
          The firm reports no depreciation, so earnings are operating profit alone, and its
          financing class may be too weak.
      - {name: financial_debt, data_type: double, description: '{{ doc("financial_debt") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
