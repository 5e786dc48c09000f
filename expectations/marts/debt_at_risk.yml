name: debt_at_risk
meta:
  show: [scenario, year, sector, country]
expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [scenario, horizon, year, sector, country]}
    severity: critical
    meta:
      name: one_row_per_cell
      reason: A repeated row would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: share_of_debt_at_risk, min_value: 0, max_value: 1.000001}
    severity: warning
    meta:
      name: share_is_a_fraction
      reason: A share lies outside 0 to 1.
      remedy: Correct the filings with negative debt.
      owner: the data team
