name: firms
meta:
  show: [source_file, source_row, firm_id]
expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: firm_id}
    severity: critical
    meta:
      name: firm_is_listed_once
      reason: A firm is listed twice with different details.
      remedy: Keep one row per firm_id in firms.
      owner: the data team

  - type: expect_column_values_to_not_be_null
    kwargs: {column: firm_id}
    severity: warning
    meta:
      name: has_firm_id
      reason: A row of firms has no firm_id, so it describes no one.
      remedy: Fill it in.
      owner: the data team
