name: default_labels
meta:
  vintage: year - 1
  show: [firm_id, year, definition]
  derived:
    default_rate: avg(cast(is_default as integer)) over (partition by definition)
expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [firm_id, year, definition]}
    severity: critical
    meta:
      name: one_label_per_firm_and_year
      reason: A repeated label would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers

  - type: expect_column_values_to_be_between
    kwargs: {column: default_rate, max_value: 0.5}
    severity: warning
    meta:
      name: most_firms_do_not_default
      reason: Most known outcomes are defaults, so the PDs will be far too high.
      remedy: Check that loans also lists the borrowers who pay on time.
      owner: the data team
