name: filings
meta:
  vintage: if(reason = 'impossible_year', null, fiscal_year)
  example: [source_file, source_row, reason]
expectations:
  - type: expect_table_row_count_to_be_between
    kwargs: {min_value: 1}
    severity: critical
    meta:
      name: has_rows
      reason: The statements hold no rows.
      remedy: Supply at least one filing below the header.

  - type: expect_column_values_to_be_null
    kwargs: {column: reason, mostly: 0.9}
    severity: critical
    meta:
      name: few_are_quarantined
      reason: When over a tenth of a vintage is rejected, the rest is no longer a fair sample.
      remedy: >-
        Correct the filings. The warehouse table main_internal.stg_filings gives each reason.
