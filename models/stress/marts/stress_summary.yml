models:
  - name: stress_summary
    description: >-
      A row per scenario, horizon and sector, with the figures to quote, each beside the baseline.
      All come from the one headline projection, and count the firms that survive. Columns that need
      PDs are NULL without a PD model.
    config: {tags: key_mart, meta: {grain: [scenario, horizon, sector]}}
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
        description: The firms that the projection starts from.
      - name: mean_pd
        data_type: double
        description: The survivors' mean PD for the year after this row.
      - name: debt_weighted_pd
        data_type: double
        description: The mean PD weighted by financial debt.
      - name: firms_at_risk
        data_type: bigint
        description: >-
          The number of firms whose PD reaches the at-risk threshold. The mart `firms_at_risk` lists
          them.
      - name: debt_at_risk
        data_type: double
        description: >-
          The financial debt of the firms at risk, each weighted by its chance of having survived to
          this horizon.
      - name: total_debt
        data_type: double
        description: The survivors' financial debt.
      - name: median_sales_growth
        data_type: double
        description: The median of `sales_growth`.
      - name: median_interest_cover
        data_type: double
        description: The median of `interest_cover`, among firms with financial costs.
      - name: median_roa
        data_type: double
        description: >-
          The median of `roa`, which is net profit over total assets.
      - name: median_debt_to_assets
        data_type: double
        description: >-
          The median of `debt_to_assets`, which is financial debt over total assets.
      - {name: pd_model, data_type: varchar, description: '{{ doc("pd_model") }}'}
      - name: has_reference_sensitivities
        data_type: boolean
        description: GDP moves the firms by slopes that are borrowed from US and Brazilian firms.
      - name: share_of_firms_covered
        data_type: double
        description: >-
          The share of the starting year's firms that is simulated. At horizon 0, thin cover also
          leaves out those with no financial costs reported. `headlines` counts them.
      - name: share_of_debt_covered
        data_type: double
        description: The simulated firms' share of the starting year's reported debt.
      - name: expected_firms_at_risk
        data_type: double
        description: >-
          The number of survivors whose PD reaches the at-risk threshold in a draw, averaged over
          draws. It differs from `firms_at_risk`, which averages each PD over the draws first.
      - name: expected_debt_at_risk
        data_type: double
        description: >-
          The debt of the survivors whose PD reaches the at-risk threshold in a draw, averaged over
          draws.
      - name: expected_share_of_debt_at_risk
        data_type: double
        description: >-
          `expected_debt_at_risk` as a share of all the survivors' debt.
      - name: projection
        data_type: varchar
        description: The headline projection, `draws` or `path`.
      - {name: expected_survivors, data_type: double, description: '{{ doc("expected_survivors") }}'}
      - name: expected_defaults
        data_type: double
        description: The firms expected to default in the year after this row.
      - name: share_of_debt_with_thin_cover
        data_type: double
        description: The share of the survivors' debt with interest cover below `cover_threshold`.
      - name: baseline_mean_pd
        data_type: double
        description: >-
          The value of `mean_pd` in the baseline scenario. {{ doc("baseline_value") }}
      - name: mean_pd_lower
        data_type: double
        description: >-
          The lower end of the interval of `mean_pd`. {{ doc("interval_end") }}
      - name: mean_pd_upper
        data_type: double
        description: >-
          The upper end of the interval of `mean_pd`. {{ doc("interval_end") }}
      - name: baseline_firms_at_risk
        data_type: bigint
        description: >-
          The value of `firms_at_risk` in the baseline scenario. {{ doc("baseline_value") }}
      - name: firms_at_risk_lower
        data_type: bigint
        description: >-
          The lower end of the interval of `firms_at_risk`. {{ doc("interval_end") }}
      - name: firms_at_risk_upper
        data_type: bigint
        description: >-
          The upper end of the interval of `firms_at_risk`. {{ doc("interval_end") }}
      - name: baseline_debt_at_risk
        data_type: double
        description: >-
          The value of `debt_at_risk` in the baseline scenario. {{ doc("baseline_value") }}
      - name: debt_at_risk_lower
        data_type: double
        description: >-
          The lower end of the interval of `debt_at_risk`. {{ doc("interval_end") }}
      - name: debt_at_risk_upper
        data_type: double
        description: >-
          The upper end of the interval of `debt_at_risk`. {{ doc("interval_end") }}
      - name: baseline_share_of_debt_with_thin_cover
        data_type: double
        description: >-
          The value of `share_of_debt_with_thin_cover` in the baseline scenario.
          {{ doc("baseline_value") }}
      - name: share_of_debt_with_thin_cover_lower
        data_type: double
        description: >-
          The lower end of the interval of `share_of_debt_with_thin_cover`.
          {{ doc("interval_end") }}
      - name: share_of_debt_with_thin_cover_upper
        data_type: double
        description: >-
          The upper end of the interval of `share_of_debt_with_thin_cover`.
          {{ doc("interval_end") }}
      - name: is_extrapolation
        data_type: boolean
        description: >-
          By this year, the scenario's GDP growth or stock return has been below that of every year
          in the data.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
