models:
  - name: at_risk_distributions
    description: >-
      A row per scenario, horizon, indicator and group (at risk or not). Ratios of the firms at risk
      and of the rest, as in Figure 7 of Cuesta-Mora and Gómez (2025). A firm's ratio is its mean
      over the headline projection's
      draws.
    config: {meta: {grain: [scenario, horizon, indicator, is_at_risk]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - name: indicator
        data_type: varchar
        description: >-
          The ratio: `debt_to_assets`, `interest_cover`, `sales_growth` or `roa`.
          {{ doc("roa_and_debt_to_assets") }}
      - {name: is_at_risk, data_type: boolean, description: '{{ doc("is_at_risk") }}'}
      - name: firms
        data_type: bigint
        description: The number of firms in the group that have a value of the ratio.
      - {name: p10, data_type: double, description: '{{ doc("p10") }}'}
      - {name: p25, data_type: double, description: '{{ doc("p25") }}'}
      - {name: p50, data_type: double, description: '{{ doc("p50") }}'}
      - {name: p75, data_type: double, description: '{{ doc("p75") }}'}
      - {name: p90, data_type: double, description: '{{ doc("p90") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
