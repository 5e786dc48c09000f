name: firm_pds
meta:
  vintage: fiscal_year
  show: [model, firm_id]
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: pd}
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
    kwargs: {column_list: [firm_id, fiscal_year, model, sample]}
    severity: critical
    meta:
      name: one_pd_per_model
      reason: A repeated PD would count twice.
      remedy: >-
        This is a fault in firmstress or in a model you changed. Report it with the settings used.
      owner: the maintainers
