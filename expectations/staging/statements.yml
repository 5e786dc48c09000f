name: statements
meta:
  vintage: fiscal_year
  example: [source_file, source_row]
  derived:
    smallest_cost: least(operating_costs, financial_costs)
    smallest_debt: least(short_term_debt, long_term_debt)
    debt_to_liabilities: >-
      list_sum([short_term_debt, long_term_debt]) / greatest(total_liabilities, 1e-9)
    operating_gap: >-
      abs(sales - operating_costs + coalesce(other_operating_income, 0)
      + coalesce(other_operating_gains, 0) - operating_profit) / total_assets
expectations:
  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: sector, value_set: [all]}
    severity: critical
    meta:
      name: sector_is_not_all
      reason: The sector 'all' marks totals in the marts.
      remedy: Rename that sector.

  - type: expect_column_values_to_be_between
    kwargs: {column: operating_costs, min_value: 0, mostly: 0.5}
    severity: critical
    meta:
      name: operating_costs_are_mostly_positive
      reason: Costs with a minus sign would be added to profit.
      remedy: Give expenses as positive numbers.

  - type: expect_column_values_to_be_between
    kwargs: {column: financial_costs, min_value: 0, mostly: 0.5}
    severity: critical
    meta:
      name: financial_costs_are_mostly_positive
      reason: Costs with a minus sign would be added to profit.
      remedy: Give expenses as positive numbers.

  - type: expect_column_values_to_be_between
    kwargs: {column: smallest_cost, min_value: 0}
    severity: warning
    meta:
      name: costs_are_not_negative
      reason: Some filings have negative operating or financial costs.
      remedy: Ask the filer whether the sign is right.

  - type: expect_column_values_to_be_between
    kwargs: {column: sales, min_value: 0}
    severity: warning
    meta:
      name: sales_are_not_negative
      reason: Some filings have negative sales, so no margins.
      remedy: Ask the filer whether the sign is right.

  - type: expect_column_values_to_be_between
    kwargs: {column: smallest_debt, min_value: 0}
    severity: warning
    meta:
      name: debt_is_not_negative
      reason: Some filings have negative debt.
      remedy: Ask the filer whether the sign is right.

  - type: expect_column_values_to_be_between
    kwargs: {column: debt_to_liabilities, max_value: 1.001}
    severity: warning
    meta:
      name: debt_is_within_liabilities
      reason: Some filings have more debt than liabilities.
      remedy: Ask the filer which of the two is right.

  - type: expect_column_values_to_be_between
    kwargs: {column: operating_gap, max_value: 0.01, mostly: 0.99}
    severity: warning
    meta:
      name: operating_profit_adds_up
      reason: >-
        In over 1% of a vintage, operating profit is not sales less costs plus other items.
      remedy: Check that operating_costs includes the cost of sales and depreciation.
