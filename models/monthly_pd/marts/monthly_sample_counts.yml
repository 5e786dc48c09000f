models:
  - name: monthly_sample_counts
    description: >-
      A row per step. The firm-months left after each step of the monthly PD, as in Table 2 of
      Burova and others (2020).
    config: {meta: {grain: [step]}}
    columns:
      - name: position
        data_type: integer
        description: The step's place in the order of the steps.
      - name: step
        data_type: varchar
        description: What the step does to the sample.
      - name: firm_months
        data_type: bigint
        description: The firm-months that remain after the step.
      - name: defaults
        data_type: bigint
        description: The remaining firm-months that count as a default at this step.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
