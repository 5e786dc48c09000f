name: macro
meta:
  # A gap belongs to the year of its first missing period.
  vintage: >-
    coalesce((lag(year * periods_per_year + period) over
    (partition by variable, periods_per_year order by year, period)) // periods_per_year, year)
  show: [source_file, source_row, variable, year]
  derived:
    year_and_period: year + period
    gdp_growth: if(variable = 'gdp_growth', value, null)
    # The user cannot fill a publisher's gaps, which the note on each download gives.
    periods_since: >-
      if(precedence = 0, year * periods_per_year + period - lag(year * periods_per_year + period)
      over (partition by variable, periods_per_year order by year, period), null)
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: year_and_period}
    severity: critical
    meta:
      name: period_is_readable
      reason: A value has no period that can be read.
      remedy: Write years like 2019, quarters like 2019 Q1 and months like 2019-01.
      owner: the data team

  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [variable, year, period, periods_per_year]}
    severity: critical
    meta:
      name: value_is_given_once
      reason: A variable has two values for one period.
      remedy: Keep one row per period in macro.
      owner: the data team
      show: [value]

  - type: expect_column_values_to_be_between
    kwargs: {column: gdp_growth, min_value: -99, max_value: 100}
    severity: critical
    meta:
      name: gdp_growth_is_a_rate
      reason: This looks like the level of GDP.
      remedy: Give its growth in percent.
      owner: the data team
      show: [value]

  - type: expect_column_values_to_be_between
    kwargs: {column: periods_since, max_value: 1}
    severity: warning
    meta:
      name: has_no_gaps
      reason: >-
        A series skips the periods before this row, and their years are left out of the
        regressions.
      remedy: Fill in the missing periods.
      owner: the data team
