name: sector_thresholds
meta:
  show: [year, sector, indicator]
  derived:
    # Signalling for no firm or for all is among the cuts, so the best cut cannot do worse.
    own_usefulness: if(is_borrowed, null, like_for_like_usefulness)
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: threshold}
    severity: critical
    meta:
      name: has_a_threshold
      reason: Firms without a threshold would never signal.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: own_usefulness, min_value: -1.0e-9}
    severity: critical
    meta:
      name: beats_having_no_model
      reason: A threshold does not minimise the loss.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers
