name: stress_summary
meta:
  show: [scenario, horizon]
  derived:
    overall_coverage: if(sector = 'all', share_of_firms_covered, null)
expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [scenario, horizon, sector]}
    severity: critical
    meta:
      name: one_row_per_sector
      reason: A repeated row would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: overall_coverage, min_value: 0.8}
    severity: warning
    meta:
      name: covers_most_firms
      reason: Over a fifth of the firms are left out of the stress test.
      remedy: Supply the accounts that stress_exclusions names.
      owner: the data team
