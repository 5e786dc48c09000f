name: firm_events
meta:
  example: [source_file, source_row]
  derived:
    all_fields: firm_id || event_date || event
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: all_fields}
    severity: critical
    meta:
      name: is_complete
      reason: A firm whose insolvency cannot be placed would count as a survivor.
      remedy: Fill in firm_id, event_date and event.

  - type: expect_column_values_to_be_in_set
    kwargs: {column: event, value_set: [insolvency, recovery, other_exit]}
    severity: critical
    meta:
      name: event_is_known
      reason: A misspelled insolvency would count as a survival.
      remedy: Use insolvency, recovery or other_exit.
