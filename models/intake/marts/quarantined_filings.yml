models:
  - name: quarantined_filings
    description: >-
      A row per row of statements that could not be used, with the reason.
    config: {meta: {grain: [source_file, source_row]}}
    columns:
      - {name: vintage, data_type: integer, description: '{{ doc("vintage") }}'}
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - name: reason
        data_type: varchar
        description: Why the row was rejected, such as `unbalanced` or `conflicting_duplicate`.
      - {name: detail, data_type: varchar, description: '{{ doc("detail") }}'}
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
