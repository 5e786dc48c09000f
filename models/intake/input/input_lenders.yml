models:
  - name: input_lenders
    description: A row per lender. Shortfalls of provisions and capital need it.
    columns:
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_id") }}'}
      - name: provisions
        data_type: double
        description: Loan-loss provisions held, in the unit of the statements.
      - name: capital
        data_type: double
        description: Capital held, in the unit of the statements.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
