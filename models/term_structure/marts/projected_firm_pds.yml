models:
  - name: projected_firm_pds
    description: >-
      A row per scenario, source of PDs, firm and month. Each firm's twelve-month PD along the
      scenario, averaged over simulations.
    config: {meta: {grain: [scenario, pd_source, firm_id, horizon_months]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: pd_source, data_type: varchar, description: '{{ doc("pd_source") }}'}
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: horizon_months, data_type: integer, description: '{{ doc("horizon_months") }}'}
      - name: pd
        data_type: double
        description: >-
          The probability of insolvency in the twelve months after this row's month, if the firm has
          survived so far.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
