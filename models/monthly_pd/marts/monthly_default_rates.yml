models:
  - name: monthly_default_rates
    description: >-
      A row per month, industry and leverage class. The share of borrowers in default, and
      defaulting within twelve months.
    config: {meta: {grain: [month, industry, leverage]}}
    columns:
      - {name: month, data_type: date, description: '{{ doc("month") }}'}
      - {name: industry, data_type: varchar, description: '{{ doc("industry") }}'}
      - {name: leverage, data_type: varchar, description: '{{ doc("leverage") }}'}
      - name: firms
        data_type: bigint
        description: The borrowers with a statement.
      - name: share_in_default
        data_type: double
        description: >-
          The share of borrowers with the default mark, meaning a default in this month or the
          eleven before. NULL in the registry's first eleven months.
      - name: default_rate
        data_type: double
        description: >-
          The share of borrowers that default in the next twelve months, among those for which that
          is known.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
