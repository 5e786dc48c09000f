name: loans
meta:
  example: [source_file, source_row]
  derived:
    has_key: firm_id is not null and as_of is not null
expectations:
  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_key, value_set: [true]}
    severity: critical
    meta:
      name: has_firm_and_date
      reason: Arrears that cannot be placed would be missed.
      remedy: Fill in firm_id and as_of.

  - type: expect_column_values_to_be_between
    kwargs: {column: days_past_due, min_value: 0}
    severity: critical
    meta:
      name: days_are_not_negative
      reason: A negative code for unknown would count as paid on time.
      remedy: Leave days_past_due empty when it is unknown, and use 0 when nothing is overdue.

  - type: expect_column_values_to_not_be_null
    kwargs: {column: days_past_due, mostly: 0.95}
    severity: warning
    meta:
      name: days_are_reported
      reason: Over 5% of loan reports have no days_past_due, and count as unknown.
      remedy: Use 0 when nothing is overdue.
