name: filings
meta:
  vintage: vintage
  show: [source_file, source_row, firm_id]
  derived:
    # A total is no filing, so the rest is a fair sample without it.
    rejected_for: if(status = 'quarantined', nullif(reason, 'total_row'), null)
    has_unreadable_value: list_contains(faults, 'unreadable_value')
    has_missing_firm_id: list_contains(faults, 'missing_firm_id')
    has_total_row: list_contains(faults, 'total_row')
    has_missing_year: list_contains(faults, 'missing_year')
    has_impossible_year: list_contains(faults, 'impossible_year')
    has_impossible_date: list_contains(faults, 'impossible_date')
    has_missing_total_assets: list_contains(faults, 'missing_total_assets')
    has_total_assets_not_positive: list_contains(faults, 'total_assets_not_positive')
    has_missing_total_liabilities: list_contains(faults, 'missing_total_liabilities')
    has_negative_total_liabilities: list_contains(faults, 'negative_total_liabilities')
    has_unbalanced: list_contains(faults, 'unbalanced')
    has_conflicting_duplicate: list_contains(faults, 'conflicting_duplicate')
    has_unit_jump: list_contains(faults, 'unit_jump')
    has_expense_sign_flip: list_contains(faults, 'expense_sign_flip')
    has_part_above_total: list_contains(faults, 'part_above_total')
    has_income_mismatch: list_contains(faults, 'income_mismatch')
expectations:
  - type: expect_column_values_to_be_null
    kwargs: {column: rejected_for, mostly: 0.9}
    severity: critical
    meta:
      name: few_are_quarantined
      reason: When over a tenth of a vintage is rejected, the rest is no longer a fair sample.
      remedy: Correct the rejected rows, which the report of that vintage lists.
      owner: the data team
      show: [reason, detail]
      tolerated_rows: 2

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_unreadable_value, value_set: [false]}
    severity: warning
    meta:
      name: unreadable_value
      reason: A cell is not the number or date that its column holds.
      remedy: Correct the cell, or leave it empty.
      owner: the filer
      show: [detail]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_missing_firm_id, value_set: [false]}
    severity: warning
    meta:
      name: missing_firm_id
      reason: A filing names no firm.
      remedy: Fill in firm_id.
      owner: the filer

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_total_row, value_set: [false]}
    severity: warning
    meta:
      name: total_row
      reason: A row of totals would count every firm twice.
      remedy: Remove it from the file.
      owner: the data team

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_missing_year, value_set: [false]}
    severity: warning
    meta:
      name: missing_year
      reason: A filing names no period.
      remedy: Fill in fiscal_year or period_end.
      owner: the filer

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_impossible_year, value_set: [false]}
    severity: warning
    meta:
      name: impossible_year
      reason: The year is before 1900, or over ten years after nearly all other filings.
      remedy: Correct the year.
      owner: the filer
      show: [fiscal_year]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_impossible_date, value_set: [false]}
    severity: warning
    meta:
      name: impossible_date
      reason: >-
        A filing is dated before its period ended, or its period is too short or does not fit its
        year.
      remedy: Correct the dates.
      owner: the filer
      show: [period_end, filed_on]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_missing_total_assets, value_set: [false]}
    severity: warning
    meta:
      name: missing_total_assets
      reason: Without total assets there are no ratios.
      remedy: Fill in total_assets.
      owner: the filer

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_total_assets_not_positive, value_set: [false]}
    severity: warning
    meta:
      name: total_assets_not_positive
      reason: Total assets are zero or negative.
      remedy: Correct total_assets.
      owner: the filer
      show: [total_assets]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_missing_total_liabilities, value_set: [false]}
    severity: warning
    meta:
      name: missing_total_liabilities
      reason: Without total liabilities there is no equity.
      remedy: Fill in total_liabilities, with 0 for none.
      owner: the filer

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_negative_total_liabilities, value_set: [false]}
    severity: warning
    meta:
      name: negative_total_liabilities
      reason: Total liabilities are negative.
      remedy: Give liabilities as a positive number.
      owner: the filer
      show: [total_liabilities]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_unbalanced, value_set: [false]}
    severity: warning
    meta:
      name: unbalanced
      reason: Assets are not liabilities plus equity.
      remedy: Correct one of the three. Equity includes minority interests.
      owner: the filer
      show: [total_assets, total_liabilities, equity]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_conflicting_duplicate, value_set: [false]}
    severity: warning
    meta:
      name: conflicting_duplicate
      reason: Rows for one firm and period disagree, and nothing says which is later.
      remedy: Give each a filed_on date, or remove the wrong one.
      owner: the data team
      show: [detail]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_unit_jump, value_set: [false]}
    severity: warning
    meta:
      name: unit_jump
      reason: Amounts are about a thousand or a million times those of the firm in other years.
      remedy: Restate them in the usual unit. For a whole file, set a multiplier in column_map.
      owner: the filer
      show: [status, detail]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_expense_sign_flip, value_set: [false]}
    severity: warning
    meta:
      name: expense_sign_flip
      reason: An expense is negative, where the firm gives it as positive in other years.
      remedy: >-
        Give expenses as positive numbers. For a whole file, set a multiplier of -1 in column_map.
      owner: the filer
      show: [status, detail]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_part_above_total, value_set: [false]}
    severity: warning
    meta:
      name: part_above_total
      reason: Lines add up to more than the total that they are part of.
      remedy: Correct the line or the total.
      owner: the filer
      show: [status, detail]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_income_mismatch, value_set: [false]}
    severity: warning
    meta:
      name: income_mismatch
      reason: The income statement does not add up.
      remedy: Correct the lines. Operating costs include the cost of sales and depreciation.
      owner: the filer
      show: [status, detail]
