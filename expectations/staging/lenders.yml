name: lenders
meta:
  show: [source_file, source_row, lender_id]
  derived:
    smaller_buffer: least(provisions, capital)
expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: lender_id}
    severity: critical
    meta:
      name: listed_once
      reason: A lender has two different rows.
      remedy: Keep one row per lender.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: smaller_buffer, min_value: 0}
    severity: warning
    meta:
      name: buffers_are_not_negative
      reason: Provisions or capital are negative.
      remedy: Give provisions as a positive amount.
      owner: the data team
