models:
  - name: input_prices
    description: A row per listed firm and day. Distance to default needs it.
    config: {access: protected}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - name: date
        data_type: date
        description: Required. The trading day.
      - name: price
        data_type: double
        description: Required. The share price, adjusted for splits and dividends.
      - name: market_cap
        data_type: double
        description: The value of all shares, in the unit of the statements.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
