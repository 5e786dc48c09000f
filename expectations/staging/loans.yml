name: loans
meta:
  # A row here is a borrower's reports of one year.
  vintage: year
  show: [source_file, source_row, firm_id]
  derived:
    has_key: firm_id is not null and year is not null
    has_possible_dates: year between 1900 and 2100 and not is_reported_before_origination
    has_possible_lgd: impossible_lgd is null
expectations:
  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_key, value_set: [true]}
    severity: critical
    meta:
      name: has_firm_and_date
      reason: Arrears that cannot be placed would be missed.
      remedy: Fill in firm_id and as_of.
      owner: the credit registry

  - type: expect_column_values_to_be_between
    kwargs: {column: fewest_days_past_due, min_value: 0}
    severity: critical
    meta:
      name: days_are_not_negative
      reason: A negative code for unknown would count as paid on time.
      remedy: Leave days_past_due empty when it is unknown, and use 0 when nothing is overdue.
      owner: the credit registry
      show: [fewest_days_past_due]

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_negative_amount, value_set: [false]}
    severity: critical
    meta:
      name: amounts_are_not_negative
      reason: A loan of the latest tape has a negative exposure, undrawn amount or collateral.
      remedy: >-
        Write what is owed as a positive amount, and 0 for an account in credit. If the whole
        column is negative, give it a multiplier of -1 in column_map.
      owner: the credit registry

  - type: expect_column_values_to_be_in_set
    kwargs: {column: had_negative_amount, value_set: [false]}
    severity: warning
    meta:
      name: past_amounts_are_not_negative
      reason: An older report has a negative exposure, undrawn amount or collateral.
      remedy: Write what is owed as a positive amount, and 0 for an account in credit.
      owner: the credit registry

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_possible_lgd, value_set: [true]}
    severity: critical
    meta:
      name: lgd_is_a_fraction
      reason: A loan of the latest tape has an lgd outside 0 to 1.
      remedy: >-
        Write 0.45 or 45%, or leave it empty. If the whole column is in percent, give it a
        multiplier of 0.01 in column_map.
      owner: the credit registry
      show: [impossible_lgd]

  - type: expect_column_values_to_be_between
    kwargs: {column: share_reported, min_value: 1, mostly: 0.95}
    severity: warning
    meta:
      name: days_are_reported
      reason: Over 5% of borrowers have reports without days_past_due.
      remedy: Use 0 when nothing is overdue.
      owner: the credit registry

  - type: expect_column_values_to_be_in_set
    kwargs: {column: has_possible_dates, value_set: [true]}
    severity: warning
    meta:
      name: dates_are_possible
      reason: A loan is reported in an impossible year, or over a month before it was made.
      remedy: Correct as_of or originated_on.
      owner: the credit registry

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_known_firm, value_set: [true]}
    severity: warning
    meta:
      name: firm_is_known
      reason: A borrower is in neither statements nor firms, so it has no PD of its own.
      remedy: >-
        Check the identifiers for lost leading zeros or check digits, or add the firm to firms.
      owner: the data team
