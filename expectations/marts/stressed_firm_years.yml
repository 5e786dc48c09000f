name: stressed_firm_years
meta:
  show: [scenario, firm_id, horizon]
  derived:
    # A missing account counts as an imbalance.
    imbalance: >-
      coalesce(abs(total_assets - total_liabilities - equity)
      / greatest(abs(total_assets), abs(total_liabilities)), 1)
    is_scored: model is null or pd is not null
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: imbalance, max_value: 1.0e-9}
    severity: critical
    meta:
      name: balances
      reason: Assets must equal liabilities plus equity.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: total_assets, min_value: 0, strict_min: true}
    severity: critical
    meta:
      name: assets_are_positive
      reason: Ratios to assets need positive assets.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: financial_debt, min_value: 0}
    severity: critical
    meta:
      name: debt_is_not_negative
      reason: Negative debt would shrink debt at risk.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_scored, value_set: [true]}
    severity: critical
    meta:
      name: has_a_pd
      reason: A firm without a PD would drop out of every total.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: pd, min_value: 0, max_value: 1}
    severity: critical
    meta:
      name: pd_is_a_probability
      reason: A PD lies outside 0 to 1.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [scenario, firm_id, horizon]}
    severity: critical
    meta:
      name: one_row_per_firm_and_horizon
      reason: A repeated row would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers
