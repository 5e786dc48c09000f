models:
  - name: filings
    description: >-
      A row per row of statements received, whatever became of it, with its figures as read.
    config: {meta: {grain: [source_file, source_row]}}
    columns:
      - {name: vintage, data_type: integer, description: '{{ doc("vintage") }}'}
      - {name: firm_id, data_type: varchar, description: '{{ doc("firm_id") }}'}
      - {name: fiscal_year, data_type: integer, description: '{{ doc("fiscal_year") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: filed_on, data_type: date, description: '{{ doc("filed_on") }}'}
      - {name: is_comparative, data_type: boolean, description: '{{ doc("is_comparative") }}'}
      - {name: is_consolidated, data_type: boolean, description: '{{ doc("is_consolidated") }}'}
      - name: status
        data_type: varchar
        description: >-
          What became of the row: `kept`, `superseded` or `quarantined`.
      - name: reason
        data_type: varchar
        description: What superseded the row, or why it was quarantined.
      - {name: detail, data_type: varchar, description: '{{ doc("detail") }}'}
      # generated: accounts, by `make generate`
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
      # end
      - {name: source_file, data_type: varchar, description: '{{ doc("source_file") }}'}
      - {name: source_row, data_type: bigint, description: '{{ doc("source_row") }}'}
      - {name: is_synthetic, data_type: boolean, description: '{{ doc("is_synthetic") }}'}
