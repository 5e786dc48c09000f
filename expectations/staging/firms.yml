name: firms
meta:
  example: [source_file, source_row]
expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: firm_id}
    severity: critical
    meta:
      name: firm_is_listed_once
      reason: A firm listed twice may have two sectors.
      remedy: Keep one row per firm_id in firms.

  - type: expect_column_values_to_not_be_null
    kwargs: {column: firm_id}
    severity: warning
    meta:
      name: has_firm_id
      reason: Some rows of firms have no firm_id, so they describe no one.
      remedy: Fill it in.
