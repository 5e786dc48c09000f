models:
  - name: firms_at_risk
    description: The firms at risk in each scenario and horizon, ranked by PD.
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - name: risk_rank
        data_type: bigint
        description: >-
          1 for the highest PD. Ties go to the larger debt.
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: pd, data_type: double, description: '{{ doc("pd") }}'}
      - name: starting_pd
        data_type: double
        description: The firm's PD at horizon 0.
      - {name: financial_debt, data_type: double, description: '{{ doc("financial_debt") }}'}
      - {name: debt_to_assets, data_type: double, description: '{{ doc("debt_to_assets") }}'}
      - {name: interest_cover, data_type: double, description: '{{ doc("interest_cover") }}'}
      - {name: roa, data_type: double, description: '{{ doc("roa") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
