models:
  - name: input_lenders
    description: A row per lender. Capital ratios and shortfalls need it.
    columns:
      - {name: lender_id, data_type: varchar, description: '{{ doc("lender_id") }}'}
      - name: provisions
        data_type: double
        description: Provisions held against `loans`, in the unit of the statements.
      - name: capital
        data_type: double
        description: Capital held, in the unit of the statements.
      - name: risk_weighted_assets
        data_type: double
        description: The assets that `capital` is held against, as the lender weights them.
      - name: pre_provision_profit
        data_type: double
        description: What the lender adds to capital in a year, before losses on `loans`.
      - name: capital_requirement
        data_type: double
        description: The lowest ratio of capital to risk-weighted assets, as 0.105, 10.5% or 10.5.
      - name: fixed_risk_weight
        data_type: double
        description: A weight that the lender keeps for its loans in every scenario, as 1 or 100%.
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
