name: bank_capital
meta:
  show: [scenario, horizon, lender_id, method]
  derived:
    is_ordered: >-
      coalesce(value_at_risk >= 0 and value_at_risk <= expected_shortfall * (1 + 1e-9)
      and expected_shortfall <= lgd * exposure_at_default * (1 + 1e-9), false)
expectations:
  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_ordered, value_set: [true]}
    severity: critical
    meta:
      name: losses_are_possible
      reason: VaR and expected shortfall must lie in that order between 0 and a total loss.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [scenario, horizon, lender_id, method]}
    severity: critical
    meta:
      name: one_row_per_book
      reason: A repeated row would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers
