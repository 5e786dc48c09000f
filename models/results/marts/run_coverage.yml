models:
  - name: run_coverage
    description: A row per capability, saying how far this run's data supports it.
    config: {tags: key_mart, meta: {grain: [capability]}}
    columns:
      - name: capability
        data_type: varchar
        description: The part of the job.
      - name: status
        data_type: varchar
        description: >-
          `complete`, `partial` or `unavailable`.
      - name: reason
        data_type: varchar
        description: What was done, which fallbacks were used, and what to supply.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
