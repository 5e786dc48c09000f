models:
  - name: firms_at_risk
    description: >-
      A row per scenario, horizon and firm at risk in the headline projection, ranked by PD. Amounts
      and ratios are means over its draws.
    config: {meta: {grain: [scenario, horizon, firm_id]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - name: risk_rank
        data_type: bigint
        description: The firm's rank, where 1 has the highest PD. Ties go to the larger debt.
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: pd, data_type: double, description: '{{ doc("pd") }}'}
      - name: starting_pd
        data_type: double
        description: The firm's PD at horizon 0.
      - name: financial_debt
        data_type: double
        description: >-
          The debt that the firm is expected to owe, which is none in a draw where it has left.
      - {name: debt_to_assets, data_type: double, description: '{{ doc("debt_to_assets") }}'}
      - name: interest_cover
        data_type: double
        description: The firm's mean operating profit over its mean financial costs.
      - {name: roa, data_type: double, description: '{{ doc("roa") }}'}
      - {name: survival, data_type: double, description: '{{ doc("survival") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
