name: firm_years
meta:
  vintage: fiscal_year
  show: [firm_id]
  derived:
    has_finite_numbers: >-
      list_bool_and([isfinite(x) for x in
      [*columns('_to_|margin|ro[ae]$|growth|^log_|cover|turnover|^net_cash$')]])
expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [firm_id, fiscal_year]}
    severity: critical
    meta:
      name: one_row_per_firm_and_year
      reason: A repeated firm-year would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_finite_numbers, value_set: [true]}
    severity: critical
    meta:
      name: ratios_are_finite
      reason: An infinite ratio would pass any threshold.
      remedy: Check that firm for absurdly large or small amounts.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: roa, min_value: -1, max_value: 1, mostly: 0.5}
    severity: critical
    meta:
      name: statements_share_a_unit
      reason: For most firms profit or loss exceeds assets, so the two are in different units.
      remedy: Give the income statement and the balance sheet in the same unit.
      owner: the data team
