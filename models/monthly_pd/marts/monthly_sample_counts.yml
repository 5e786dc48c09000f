models:
  - name: monthly_sample_counts
    description: >-
      A row per step. The firm-months left after each step of the monthly PD, as in Table 2 of
      Burova and others (2020).
    config: {meta: {grain: [step]}}
    columns:
      - name: position
        data_type: integer
        description: The order of the steps.
      - name: step
        data_type: varchar
        description: What has been done.
      - name: firm_months
        data_type: bigint
        description: The rows that remain.
      - name: defaults
        data_type: bigint
        description: Those that count as a default at this step.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
