name: drift
meta:
  vintage: vintage
  show: [measure, previous_vintage, previous_value, value]
  derived:
    firms_shift: if(kind = 'firms', shift, null)
    reporting_shift: if(kind = 'share_reporting', shift, null)
    median_shift: if(kind = 'median', shift, null)
    years_since: if(kind = 'firms', vintage - previous_vintage, null)
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: firms_shift, min_value: -0.2, max_value: 0.25}
    severity: warning
    meta:
      name: firm_count_is_steady
      reason: The number of firms fell by over a fifth or rose by over a quarter.
      remedy: Look for a missing file, late filers or a change in who must file.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: reporting_shift, min_value: -0.1, max_value: 0.1}
    severity: warning
    meta:
      name: accounts_are_still_reported
      reason: The share of firms that report an account moved by over 10 points.
      remedy: Look for a missing form or a renamed column.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: median_shift, min_value: -0.5, max_value: 0.5}
    severity: warning
    meta:
      name: ratios_are_steady
      reason: A median ratio moved by over half of the earlier vintage's interquartile range.
      remedy: Look for a change of unit or definition, unless the economy explains it.
      owner: the data team

  - type: expect_column_values_to_be_between
    kwargs: {column: years_since, max_value: 1}
    severity: warning
    meta:
      name: follows_the_year_before
      reason: The year before has no filings, so this one has no growth rates.
      remedy: Supply the missing vintage.
      owner: the data team
