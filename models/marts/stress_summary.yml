models:
  - name: stress_summary
    description: >-
      A row per scenario, horizon and sector. Columns that need PDs are NULL without a PD model.
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - name: fiscal_year
        data_type: integer
        description: The starting year plus the horizon.
      - name: sector
        data_type: varchar
        description: The sector, or `all` for the total.
      - name: firms
        data_type: bigint
        description: The firms simulated. None drops out along the way.
      - name: mean_pd
        data_type: double
        description: The mean PD for the year after this row.
      - name: debt_weighted_pd
        data_type: double
        description: The mean PD weighted by financial debt.
      - name: firms_at_risk
        data_type: bigint
        description: The firms whose PD reaches the threshold.
      - name: debt_at_risk
        data_type: double
        description: The financial debt of those firms.
      - name: total_debt
        data_type: double
        description: The financial debt of all simulated firms.
      - name: median_sales_growth
        data_type: double
        description: The median of `sales_growth`.
      - name: median_interest_cover
        data_type: double
        description: The median of `interest_cover`, among firms with financial costs.
      - name: median_roa
        data_type: double
        description: The median of `roa`.
      - name: median_debt_to_assets
        data_type: double
        description: The median of `debt_to_assets`.
      - name: share_of_firms_covered
        data_type: double
        description: The share of the starting year's firms that is simulated.
      - name: share_of_debt_covered
        data_type: double
        description: Their share of the starting year's reported debt.
      - name: expected_firms_at_risk
        data_type: double
        description: >-
          The firms at risk in a draw, on average. Compare this with today: `firms_at_risk` goes by
          PDs that are averaged first, which lifts many ordinary firms over the threshold.
      - name: expected_debt_at_risk
        data_type: double
        description: The debt of those firms, on average.
      - name: expected_share_of_debt_at_risk
        data_type: double
        description: Its share of all debt.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
