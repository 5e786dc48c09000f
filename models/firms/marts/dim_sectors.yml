models:
  - name: dim_sectors
    description: A row per sector. Every sector, and the total.
    config: {meta: {grain: [sector]}}
    columns:
      - {name: sector, data_type: varchar, description: '{{ doc("sector_or_all") }}'}
      - name: is_total
        data_type: boolean
        description: Whether this is `all`, which a sum over sectors must leave out.
      - name: firms
        data_type: bigint
        description: The firms that were ever in it.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
