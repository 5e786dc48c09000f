name: inputs
# A row here is a notice from reading the inputs, which has its own cause and remedy.
meta:
  show: [finding]
  derived:
    warned_of: if(level = 'warning', topic, null)
    refused_for: if(level = 'error', topic, null)
expectations:
  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: refused_for, value_set: [some_filing_is_usable]}
    severity: critical
    meta:
      name: some_filing_is_usable
      reason: There is no firm to report on.
      remedy: Correct the rows, which the quality reports list.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: refused_for, value_set: [liabilities_exclude_equity]}
    severity: critical
    meta:
      name: liabilities_exclude_equity
      reason: With equity among the liabilities, no firm would have any.
      remedy: Subtract equity from total_liabilities, or add a column equity.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: refused_for, value_set: [shocks_are_known]}
    severity: critical
    meta:
      name: shocks_are_known
      reason: The scenario would run without that shock.
      remedy: >-
        Rename the column, or remove it. In column_map.csv, with input scenarios, a multiplier of
        0.01 also turns basis points into points.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: warned_of, value_set: [files]}
    severity: warning
    meta:
      name: files
      reason: A file was passed over, or its code page was assumed.
      remedy: Follow the finding, or waive this check if all is as meant.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: warned_of, value_set: [units]}
    severity: warning
    meta:
      name: units
      reason: Amounts were converted, or may be in another unit.
      remedy: Follow the finding, or waive this check if all is as meant.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: warned_of, value_set: [keys]}
    severity: warning
    meta:
      name: keys
      reason: A name or identifier matches nothing, or may be another's.
      remedy: Follow the finding, or waive this check if all is as meant.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: warned_of, value_set: [rows]}
    severity: warning
    meta:
      name: rows
      reason: Rows were left out, or may count twice.
      remedy: Follow the finding, or waive this check if all is as meant.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: warned_of, value_set: [signs]}
    severity: warning
    meta:
      name: signs
      reason: Signs or codes for missing were read in a way to confirm.
      remedy: Follow the finding, or waive this check if all is as meant.
      owner: the data team

  - type: expect_column_values_to_not_be_in_set
    kwargs: {column: warned_of, value_set: [periods]}
    severity: warning
    meta:
      name: periods
      reason: A period was moved, or may be in the wrong year.
      remedy: Follow the finding, or waive this check if all is as meant.
      owner: the data team
