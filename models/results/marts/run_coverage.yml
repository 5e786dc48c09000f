models:
  - name: run_coverage
    description: A row per capability, saying how far this run's data supports it.
    config: {tags: key_mart, meta: {grain: [capability]}}
    columns:
      - name: capability
        data_type: varchar
        description: The part of firmstress that the row reports on.
      - name: status
        data_type: varchar
        description: >-
          How far the data supports the capability: `complete`, `partial` or `unavailable`.
      - name: reason
        data_type: varchar
        description: What was done, which fallbacks were used, and what to supply.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
