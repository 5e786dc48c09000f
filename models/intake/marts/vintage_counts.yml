models:
  - name: vintage_counts
    description: >-
      A row per vintage, with what became of its statements. The rows received are the sum of those
      kept, superseded and quarantined.
    config: {meta: {grain: [vintage]}}
    columns:
      - {name: vintage, data_type: integer, description: '{{ doc("vintage") }}'}
      - name: received
        data_type: bigint
        description: The rows of statements known on `as_of`.
      - name: kept
        data_type: bigint
        description: The rows that became a firm-year.
      - name: superseded
        data_type: bigint
        description: The rows of statements that another row replaces or takes in.
      - name: quarantined
        data_type: bigint
        description: The rows that were rejected.
      - name: kept_comparatives
        data_type: bigint
        description: >-
          The kept rows that are comparatives, meaning the prior-year column of a later filing.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
