models:
  - name: watchlist_changes
    description: >-
      A row per firm that is flagged in the starting year or was in the year before. Who is new, who
      stayed and who left, and why. It includes firms that no longer file, which `watchlist` lacks.
    config: {meta: {grain: [firm_id]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: status, data_type: varchar, description: '{{ doc("watch_status") }}'}
      - {name: reason, data_type: varchar, description: '{{ doc("watch_reason") }}'}
      - {name: pd, data_type: double, description: '{{ doc("pd") }}'}
      - {name: previous_pd, data_type: double, description: '{{ doc("previous_pd") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
