models:
  - name: stressed_firm_years
    description: >-
      A row per scenario, firm and horizon. The PD, survival, expected debt and chances come from
      the headline projection. The accounts, ratios and flags are those of Cuesta-Mora and Gómez's
      (2025) expected
      path, so do not add them up for a headline. Flags are NULL at horizon 0.
    config: {tags: key_mart, meta: {grain: [scenario, firm_id, horizon]}}
    columns:
      - {name: scenario, data_type: varchar, description: '{{ doc("scenario") }}'}
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: horizon, data_type: integer, description: '{{ doc("horizon") }}'}
      - {name: sales, data_type: double, description: '{{ doc("sales") }}'}
      - {name: operating_costs, data_type: double, description: '{{ doc("operating_costs") }}'}
      - {name: operating_profit, data_type: double, description: '{{ doc("operating_profit") }}'}
      - {name: financial_costs, data_type: double, description: '{{ doc("financial_costs") }}'}
      - {name: pretax_profit, data_type: double, description: '{{ doc("pretax_profit") }}'}
      - {name: taxes, data_type: double, description: '{{ doc("taxes") }}'}
      - {name: net_profit, data_type: double, description: '{{ doc("net_profit") }}'}
      - name: equity
        data_type: double
        description: Total assets less total liabilities.
      - {name: net_cash, data_type: double, description: '{{ doc("net_cash") }}'}
      - {name: financial_debt, data_type: double, description: '{{ doc("financial_debt") }}'}
      - {name: total_liabilities, data_type: double, description: '{{ doc("total_liabilities") }}'}
      - {name: total_assets, data_type: double, description: '{{ doc("total_assets") }}'}
      - name: is_rate_assumed
        data_type: boolean
        description: >-
          The firm has no debt or reports no financial costs, so it borrows at
          `assumed_interest_rate`.
      - name: is_rate_bounded
        data_type: boolean
        description: >-
          The firm's financial costs imply an impossible interest rate, so part of them is held
          fixed.
      - name: is_pretax_profit_implied
        data_type: boolean
        description: >-
          The firm's starting pretax profit is worked back from net profit and `tax_rate`.
      - name: has_imputed_lags
        data_type: boolean
        description: >-
          The firm lacks last year's assets, sales or costs, so its first simulated year uses
          stand-ins.
      - name: is_activity_held
        data_type: boolean
        description: >-
          The firm's sales and costs are held flat, since the regressions do not apply to it and no
          direct shock moves either.
      - name: has_average_coefficients
        data_type: boolean
        description: >-
          The firm's sector has too few rows or years for coefficients of its own, so it takes the
          mean of the other sectors'.
      - name: is_at_asset_floor
        data_type: boolean
        description: The firm borrowed more this year to keep its assets at `asset_floor`.
      - name: fiscal_year
        data_type: integer
        description: The starting year plus the horizon.
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: net_cash_measure, data_type: varchar, description: '{{ doc("net_cash_measure") }}'}
      - {name: is_debt_partial, data_type: boolean, description: '{{ doc("is_debt_partial") }}'}
      - {name: cost_to_sales, data_type: double, description: '{{ doc("cost_to_sales") }}'}
      - {name: asset_turnover, data_type: double, description: '{{ doc("asset_turnover") }}'}
      - {name: operating_roa, data_type: double, description: '{{ doc("operating_roa") }}'}
      - {name: operating_margin, data_type: double, description: '{{ doc("operating_margin") }}'}
      - {name: operating_roe, data_type: double, description: '{{ doc("operating_roe") }}'}
      - {name: roa, data_type: double, description: '{{ doc("roa") }}'}
      - {name: net_margin, data_type: double, description: '{{ doc("net_margin") }}'}
      - {name: roe, data_type: double, description: '{{ doc("roe") }}'}
      - {name: assets_to_equity, data_type: double, description: '{{ doc("assets_to_equity") }}'}
      - {name: debt_to_assets, data_type: double, description: '{{ doc("debt_to_assets") }}'}
      - {name: interest_cover, data_type: double, description: '{{ doc("interest_cover") }}'}
      - {name: debt_to_sales, data_type: double, description: '{{ doc("debt_to_sales") }}'}
      - {name: log_assets, data_type: double, description: '{{ doc("log_assets") }}'}
      - {name: log_sales, data_type: double, description: '{{ doc("log_sales") }}'}
      - {name: costs_growth, data_type: double, description: '{{ doc("costs_growth") }}'}
      - {name: sales_growth, data_type: double, description: '{{ doc("sales_growth") }}'}
      - {name: debt_growth, data_type: double, description: '{{ doc("debt_growth") }}'}
      - {name: equity_growth, data_type: double, description: '{{ doc("equity_growth") }}'}
      - {name: assets_growth, data_type: double, description: '{{ doc("assets_growth") }}'}
      - {name: is_policy_rate_held, data_type: boolean, description: '{{ doc("is_policy_rate_held") }}'}
      - {name: is_credit_boom_held, data_type: boolean, description: '{{ doc("is_credit_boom_held") }}'}
      - name: model
        data_type: varchar
        description: The champion PD model. NULL when none could be fitted.
      - {name: pd, data_type: double, description: '{{ doc("pd") }}'}
      - {name: is_at_risk, data_type: boolean, description: '{{ doc("is_at_risk") }}'}
      - {name: market_value, data_type: double, description: '{{ doc("market_value") }}'}
      - name: borrowing_need
        data_type: double
        description: The year's shortfall of cash under `borrowing_rule`.
      - {name: size_class, data_type: varchar, description: '{{ doc("size_class") }}'}
      - name: is_cost_elasticity_assumed
        data_type: boolean
        description: >-
          There is no regression for costs, so they follow sales by `assumed_cost_elasticity`.
      - name: is_market_value_held
        data_type: boolean
        description: The firm has a market value, and no regression moves it.
      - name: is_currency_debt_unknown
        data_type: boolean
        description: >-
          The exchange rate moves, but the firm reports no `foreign_currency_debt`, so it is not
          hit.
      - {name: is_static, data_type: boolean, description: '{{ doc("is_static") }}'}
      - {name: is_stock_index_held, data_type: boolean, description: '{{ doc("is_stock_index_held") }}'}
      - name: pd_std_error
        data_type: double
        description: >-
          The simulation error of `pd`, as if the draws were independent. They are spread evenly, so
          it errs high.
      - name: pd_on_path
        data_type: double
        description: The PD of the expected path alone, as in Cuesta-Mora and Gómez (2025).
      - name: cumulative_pd
        data_type: double
        description: >-
          The probability of at least one default from the start to the end of the year after this
          row. In the draws, a firm that has left for another reason cannot default.
      - name: is_cost_elasticity_zero
        data_type: boolean
        description: >-
          The firm's costs are not positive or exceed `max_cost_to_sales` times sales, so they do
          not follow sales.
      - {name: survival, data_type: double, description: '{{ doc("survival") }}'}
      - name: expected_debt
        data_type: double
        description: >-
          The debt that the firm is expected to owe in the headline projection. It owes none once it
          has left.
      - name: chance_of_debt
        data_type: double
        description: The chance that the firm has any financial debt, if it survives.
      - name: chance_of_thin_cover
        data_type: double
        description: >-
          The chance that the firm's interest cover is below `cover_threshold`, if it survives.
      - name: pd_lower
        data_type: double
        description: >-
          The lower end of the interval of `pd`. {{ doc("interval_end") }}
      - name: pd_upper
        data_type: double
        description: >-
          The upper end of the interval of `pd`. {{ doc("interval_end") }}
      - name: pd_p10
        data_type: double
        description: >-
          The 10th percentile of the firm's PD over its draws, if it survives. It is approximate,
          with a relative error of about 10%. NULL at horizon 0, and in a run without draws.
      - name: pd_p50
        data_type: double
        description: >-
          The median of the firm's PD over its draws, if it survives. It is approximate, with a
          relative error of about 10%. NULL at horizon 0, and in a run without draws.
      - name: pd_p90
        data_type: double
        description: >-
          The 90th percentile of the firm's PD over its draws, if it survives. It is approximate,
          with a relative error of about 10%. NULL at horizon 0, and in a run without draws.
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
