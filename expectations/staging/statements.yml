name: statements
meta:
  vintage: fiscal_year
  show: [source_file, source_row, firm_id]
  derived:
    given_costs: if(has_derived_costs, null, operating_costs)
    smallest_cost: >-
      least(if(has_derived_costs, null, operating_costs), financial_costs, depreciation,
      personnel_costs, fixed_costs, other_operating_expenses)
    smallest_balance: >-
      least(short_term_debt, long_term_debt, cash, receivables, inventory, payables, current_assets)
    age: fiscal_year - year(founded_on)
    lacks_a_usual_account: >-
      not is_comparative and (
      (sales is null and count(sales) over (partition by fiscal_year) > 0)
      or (operating_profit is null and count(operating_profit) over (partition by fiscal_year) > 0)
      or (net_profit is null and count(net_profit) over (partition by fiscal_year) > 0)
      or (financial_debt is null and count(financial_debt) over (partition by fiscal_year) > 0))
expectations:
  - type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
    severity: critical
    meta:
      name: has_rows
      reason: No filing could be used.
      remedy: Supply at least one sound filing, known by as_of if that is set.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: sector, value_set: [all]}
    severity: critical
    meta:
      name: sector_is_not_all
      reason: The sector 'all' marks totals in the marts.
      remedy: Rename that sector in sector_map.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: given_costs, min_value: 0, mostly: 0.5}
    severity: critical
    meta:
      name: operating_costs_are_mostly_positive
      reason: Costs with a minus sign would be added to profit.
      remedy: Give expenses as positive numbers, or set a multiplier of -1 in column_map.
      owner: the data team
      show: [operating_costs]

  - type: expect_column_values_to_be_between
    kwargs: {column: financial_costs, min_value: 0, mostly: 0.5}
    severity: critical
    meta:
      name: financial_costs_are_mostly_positive
      reason: Costs with a minus sign would be added to profit.
      remedy: Give expenses as positive numbers, or set a multiplier of -1 in column_map.
      owner: the data team
      show: [financial_costs]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: lacks_a_usual_account, value_set: [false]}
    severity: warning
    meta:
      name: is_complete
      reason: >-
        A filing lacks sales, profit or debt, which others report. The stress test needs them.
      remedy: Fill them in, with 0 for none.
      owner: the filer
      show: [sales, operating_profit, net_profit, financial_debt]

  - type: expect_column_values_to_be_between
    kwargs: {column: smallest_cost, min_value: 0}
    severity: warning
    meta:
      name: costs_are_not_negative
      reason: A filing has negative costs.
      remedy: Confirm or correct the sign.
      owner: the filer
      show: [operating_costs, financial_costs, depreciation]

  - type: expect_column_values_to_be_between
    kwargs: {column: sales, min_value: 0}
    severity: warning
    meta:
      name: sales_are_not_negative
      reason: A filing has negative sales, so no margins.
      remedy: Confirm or correct the sign.
      owner: the filer
      show: [sales]

  - type: expect_column_values_to_be_between
    kwargs: {column: smallest_balance, min_value: 0}
    severity: warning
    meta:
      name: balances_are_not_negative
      reason: A filing has negative debt, cash, receivables, inventory or payables.
      remedy: Confirm or correct the sign.
      owner: the filer
      show: [smallest_balance]

  - type: expect_column_values_to_be_between
    kwargs: {column: age, min_value: 0}
    severity: warning
    meta:
      name: follows_founding
      reason: A filing is for a year before the firm was founded.
      remedy: Correct founded_on, or the year.
      owner: the data team
      show: [founded_on]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_known_sector, value_set: [true]}
    severity: warning
    meta:
      name: sector_is_known
      reason: A sector is missing, or is in neither sector_map nor the standard list.
      remedy: Correct it, or add a row to sector_map.
      owner: the data team
      show: [sector, industry_code]
