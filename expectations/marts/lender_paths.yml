name: lender_paths
meta:
  show: [lender_id, scenario]
  derived:
    is_possible: >-
      coalesce(allowance between 0 and (exposure + undrawn) * (1 + 1e-9)
      and isfinite(risk_weighted_assets + impairment), false)
    is_listed: horizon > 0 or lender_id = 'all' or capital is not null
    is_plausible: >-
      horizon > 0 or lender_id = 'all' or capital is null
      or coalesce(capital_ratio between 0.02 and 0.6 and risk_weighted_assets > exposure / 20, false)
expectations:
  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_possible, value_set: [true]}
    severity: critical
    meta:
      name: allowance_is_possible
      reason: An allowance must lie between 0 and a total loss.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_listed, value_set: [true]}
    severity: warning
    meta:
      name: lender_is_listed
      reason: A lender of the tape has no capital in lenders, so it has no ratio or shortfall.
      remedy: Add it to lenders, with its lender_id spelled as in loans.
      owner: the data team

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_plausible, value_set: [true]}
    severity: warning
    meta:
      name: ratio_is_plausible
      reason: >-
        A lender starts with a capital ratio under 2% or over 60%, or with risk-weighted assets
        under a twentieth of its loans.
      remedy: >-
        Give lenders and loans in one unit. With a whole lender's capital, give its
        risk_weighted_assets too.
      owner: the data team
      show: [capital_ratio]
