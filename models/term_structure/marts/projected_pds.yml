models:
  - name: projected_pds
    description: >-
      A row per scenario, source of PDs, month, country and sector. The forward-intensity models'
      twelve-month PD along each scenario, with bands.
    config: {meta: {grain: [scenario, pd_source, horizon_months, country, sector]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: pd_source, data_type: varchar, description: '{{ doc("pd_source") }}'}
      - {name: horizon_months, data_type: integer, description: '{{ doc("horizon_months") }}'}
      - {name: country, data_type: varchar, description: '{{ doc("country") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector_or_all") }}'}
      - name: firms
        data_type: bigint
        description: The firms projected.
      - name: median_pd
        data_type: double
        description: The median firm's PD, averaged over simulations.
      - name: median_pd_p5
        data_type: double
        description: The 5th percentile, across simulations, of the median firm's PD.
      - name: median_pd_p95
        data_type: double
        description: The 95th percentile, across simulations, of the median firm's PD.
      - name: mean_pd
        data_type: double
        description: The mean PD over firms and simulations.
      - name: debt_weighted_pd
        data_type: double
        description: The mean PD over firms and simulations, weighted by each firm's starting debt.
      - {name: share_of_firms_covered, data_type: double, description: '{{ doc("share_of_firms_covered") }}'}
      - {name: share_of_debt_covered, data_type: double, description: '{{ doc("share_of_debt_covered") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
