models:
  - name: firm_years
    description: >-
      A row per firm and fiscal year, with its accounts and ratios. Amounts keep the unit of the
      input. Flows under their input names are as filed for the last period; ratios use the
      `annual_` ones. Further numeric columns of the statements follow the ones listed here.
    config: {tags: key_mart, meta: {grain: [firm_id, fiscal_year]}}
    columns:
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - name: period_months
        data_type: integer
        description: The length of the last period filed for the year.
      - {name: filed_on, data_type: date, description: '{{ doc("filed_on") }}'}
      - {name: is_comparative, data_type: boolean, description: '{{ doc("is_comparative") }}'}
      - {name: is_consolidated, data_type: boolean, description: '{{ doc("is_consolidated") }}'}
      # generated: balances, by `make generate`
      - {name: total_assets, data_type: double, description: '{{ doc("total_assets") }}'}
      - {name: total_liabilities, data_type: double, description: '{{ doc("total_liabilities") }}'}
      - {name: equity, data_type: double, description: '{{ doc("equity") }}'}
      - {name: paid_in_capital, data_type: double, description: '{{ doc("paid_in_capital") }}'}
      - {name: retained_earnings, data_type: double, description: '{{ doc("retained_earnings") }}'}
      - {name: market_value, data_type: double, description: '{{ doc("market_value") }}'}
      - {name: current_assets, data_type: double, description: '{{ doc("current_assets") }}'}
      - {name: cash, data_type: double, description: '{{ doc("cash") }}'}
      - {name: short_term_investments, data_type: double, description: '{{ doc("short_term_investments") }}'}
      - {name: receivables, data_type: double, description: '{{ doc("receivables") }}'}
      - {name: inventory, data_type: double, description: '{{ doc("inventory") }}'}
      - {name: long_term_investments, data_type: double, description: '{{ doc("long_term_investments") }}'}
      - {name: current_liabilities, data_type: double, description: '{{ doc("current_liabilities") }}'}
      - {name: short_term_debt, data_type: double, description: '{{ doc("short_term_debt") }}'}
      - {name: long_term_debt, data_type: double, description: '{{ doc("long_term_debt") }}'}
      - {name: payables, data_type: double, description: '{{ doc("payables") }}'}
      - {name: employee_provisions, data_type: double, description: '{{ doc("employee_provisions") }}'}
      - {name: other_current_liabilities, data_type: double, description: '{{ doc("other_current_liabilities") }}'}
      - {name: tangible_assets, data_type: double, description: '{{ doc("tangible_assets") }}'}
      - {name: land_and_buildings, data_type: double, description: '{{ doc("land_and_buildings") }}'}
      - {name: intangible_assets, data_type: double, description: '{{ doc("intangible_assets") }}'}
      - {name: other_receivables, data_type: double, description: '{{ doc("other_receivables") }}'}
      - {name: related_party_receivables, data_type: double, description: '{{ doc("related_party_receivables") }}'}
      - {name: prepayments, data_type: double, description: '{{ doc("prepayments") }}'}
      - {name: provisions, data_type: double, description: '{{ doc("provisions") }}'}
      - {name: deferred_tax, data_type: double, description: '{{ doc("deferred_tax") }}'}
      - {name: tax_payable, data_type: double, description: '{{ doc("tax_payable") }}'}
      - {name: short_term_bank_debt, data_type: double, description: '{{ doc("short_term_bank_debt") }}'}
      - {name: long_term_bank_debt, data_type: double, description: '{{ doc("long_term_bank_debt") }}'}
      - {name: short_term_mortgage_debt, data_type: double, description: '{{ doc("short_term_mortgage_debt") }}'}
      - {name: long_term_mortgage_debt, data_type: double, description: '{{ doc("long_term_mortgage_debt") }}'}
      - {name: foreign_currency_debt, data_type: double, description: '{{ doc("foreign_currency_debt") }}'}
      # end
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
      - {name: name, data_type: varchar, description: '{{ doc("name") }}'}
      - {name: country, data_type: varchar, description: '{{ doc("country") }}'}
      - {name: industry_code, data_type: varchar, description: '{{ doc("industry_code") }}'}
      - {name: sector, data_type: varchar, description: '{{ doc("sector") }}'}
      - {name: financial_debt, data_type: double, description: '{{ doc("financial_debt") }}'}
      - {name: is_debt_partial, data_type: boolean, description: '{{ doc("is_debt_partial") }}'}
      - {name: net_cash_measure, data_type: varchar, description: '{{ doc("net_cash_measure") }}'}
      - {name: net_cash, data_type: double, description: '{{ doc("net_cash") }}'}
      - name: is_insolvent
        data_type: boolean
        description: The firm is in insolvency proceedings at the end of the year, so it gets no PD.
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
      - name: log_sales_change
        data_type: double
        description: Change in the log of sales since the previous fiscal year.
      - name: log_costs_change
        data_type: double
        description: Change in the log of operating costs since the previous fiscal year.
      - name: debt_to_lagged_assets
        data_type: double
        description: Financial debt over the previous fiscal year's total assets.
      - name: sales_to_lagged_assets
        data_type: double
        description: Sales over the previous fiscal year's total assets.
      - name: profit_to_lagged_assets
        data_type: double
        description: Net profit over the previous fiscal year's total assets.
      # generated: flows, by `make generate`
      - {name: sales, data_type: double, description: '{{ doc("sales") }}'}
      - {name: operating_costs, data_type: double, description: '{{ doc("operating_costs") }}'}
      - {name: depreciation, data_type: double, description: '{{ doc("depreciation") }}'}
      - {name: other_operating_income, data_type: double, description: '{{ doc("other_operating_income") }}'}
      - {name: other_operating_gains, data_type: double, description: '{{ doc("other_operating_gains") }}'}
      - {name: operating_profit, data_type: double, description: '{{ doc("operating_profit") }}'}
      - {name: financial_income, data_type: double, description: '{{ doc("financial_income") }}'}
      - {name: financial_costs, data_type: double, description: '{{ doc("financial_costs") }}'}
      - {name: exchange_gains, data_type: double, description: '{{ doc("exchange_gains") }}'}
      - {name: exchange_losses, data_type: double, description: '{{ doc("exchange_losses") }}'}
      - {name: pretax_profit, data_type: double, description: '{{ doc("pretax_profit") }}'}
      - {name: taxes, data_type: double, description: '{{ doc("taxes") }}'}
      - {name: discontinued_profit, data_type: double, description: '{{ doc("discontinued_profit") }}'}
      - {name: net_profit, data_type: double, description: '{{ doc("net_profit") }}'}
      - {name: operating_cash_flow, data_type: double, description: '{{ doc("operating_cash_flow") }}'}
      - {name: fixed_costs, data_type: double, description: '{{ doc("fixed_costs") }}'}
      - {name: personnel_costs, data_type: double, description: '{{ doc("personnel_costs") }}'}
      - {name: other_operating_expenses, data_type: double, description: '{{ doc("other_operating_expenses") }}'}
      - {name: dividends, data_type: double, description: '{{ doc("dividends") }}'}
      - {name: annual_sales, data_type: double, description: '{{ doc("sales") }} Scaled to twelve months.'}
      - {name: annual_operating_costs, data_type: double, description: '{{ doc("operating_costs") }} Scaled to twelve months.'}
      - {name: annual_depreciation, data_type: double, description: '{{ doc("depreciation") }} Scaled to twelve months.'}
      - {name: annual_other_operating_income, data_type: double, description: '{{ doc("other_operating_income") }} Scaled to twelve months.'}
      - {name: annual_other_operating_gains, data_type: double, description: '{{ doc("other_operating_gains") }} Scaled to twelve months.'}
      - {name: annual_operating_profit, data_type: double, description: '{{ doc("operating_profit") }} Scaled to twelve months.'}
      - {name: annual_financial_income, data_type: double, description: '{{ doc("financial_income") }} Scaled to twelve months, and without `exchange_gains`.'}
      - {name: annual_financial_costs, data_type: double, description: '{{ doc("financial_costs") }} Scaled to twelve months, and without `exchange_losses`.'}
      - {name: annual_exchange_gains, data_type: double, description: '{{ doc("exchange_gains") }} Scaled to twelve months.'}
      - {name: annual_exchange_losses, data_type: double, description: '{{ doc("exchange_losses") }} Scaled to twelve months.'}
      - {name: annual_pretax_profit, data_type: double, description: '{{ doc("pretax_profit") }} Scaled to twelve months.'}
      - {name: annual_taxes, data_type: double, description: '{{ doc("taxes") }} Scaled to twelve months.'}
      - {name: annual_discontinued_profit, data_type: double, description: '{{ doc("discontinued_profit") }} Scaled to twelve months.'}
      - {name: annual_net_profit, data_type: double, description: '{{ doc("net_profit") }} Scaled to twelve months.'}
      - {name: annual_operating_cash_flow, data_type: double, description: '{{ doc("operating_cash_flow") }} Scaled to twelve months.'}
      - {name: annual_fixed_costs, data_type: double, description: '{{ doc("fixed_costs") }} Scaled to twelve months.'}
      - {name: annual_personnel_costs, data_type: double, description: '{{ doc("personnel_costs") }} Scaled to twelve months.'}
      - {name: annual_other_operating_expenses, data_type: double, description: '{{ doc("other_operating_expenses") }} Scaled to twelve months.'}
      - {name: annual_dividends, data_type: double, description: '{{ doc("dividends") }} Scaled to twelve months.'}
      # end
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
