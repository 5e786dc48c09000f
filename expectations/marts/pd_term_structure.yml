name: pd_term_structure
meta:
  show: [firm_id, horizon_months]
  derived:
    excess: coalesce(abs(cumulative_pd + cumulative_other_exit + survival - 1), 1)
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: excess, max_value: 1.0e-9}
    severity: critical
    meta:
      name: sums_to_one
      reason: Default, other exit and survival must add up to 1.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers
