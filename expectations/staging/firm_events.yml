name: firm_events
meta:
  vintage: year(event_date)
  show: [source_file, source_row, firm_id]
  derived:
    all_fields: firm_id || event_date || event
    year: year(event_date)
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: all_fields}
    severity: critical
    meta:
      name: is_complete
      reason: A firm whose insolvency cannot be placed would count as a survivor.
      remedy: Fill in firm_id, event_date and event.
      owner: the data team

  - type: expect_column_values_to_be_in_set
    kwargs: {column: event, value_set: [insolvency, recovery, other_exit]}
    severity: critical
    meta:
      name: event_is_known
      reason: A misspelled insolvency would count as a survival.
      remedy: Use insolvency, recovery or other_exit.
      owner: the data team
      show: [event]

  - type: expect_column_values_to_be_between
    kwargs: {column: year, min_value: 1900, max_value: 2100}
    severity: critical
    meta:
      name: date_is_possible
      reason: An impossible date would stretch the years in which outcomes count as known.
      remedy: Correct event_date.
      owner: the data team
      show: [event_date]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_known_firm, value_set: [true]}
    severity: warning
    meta:
      name: firm_is_known
      reason: An event is for a firm in neither statements nor firms, so it is not used.
      remedy: >-
        Check the identifiers for lost leading zeros or check digits, or add the firm to firms.
      owner: the data team
