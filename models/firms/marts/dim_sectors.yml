models:
  - name: dim_sectors
    description: A row per sector. Every sector, and the total.
    config: {meta: {grain: [sector]}}
    columns:
      - {name: sector, data_type: varchar, description: '{{ doc("sector_or_all") }}'}
      - name: is_total
        data_type: boolean
        description: Whether the row is the total, `all`, which a sum over sectors must leave out.
      - name: firms
        data_type: bigint
        description: The number of firms that were ever in the sector.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
