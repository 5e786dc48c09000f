name: scenarios
meta:
  example: [source_file, source_row, variable]
  derived:
    name_and_horizon: scenario || horizon
    gdp_growth: if(variable = 'gdp_growth', value, null)
    largest_rate: >-
      nullif(max(abs(value)) filter (where variable in ('gdp_growth', 'policy_rate'))
      over (partition by scenario), 0)
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: name_and_horizon}
    severity: critical
    meta:
      name: has_name_and_horizon
      reason: A value belongs to no scenario or year.
      remedy: Fill in scenario and horizon on every row.

  - type: expect_column_values_to_be_between
    kwargs: {column: horizon, min_value: 1, max_value: 100}
    severity: critical
    meta:
      name: horizon_counts_years_ahead
      reason: The horizon counts years after the starting year.
      remedy: Number the years 1, 2, 3, and put the starting year in macro.

  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [scenario, horizon, period, sector, variable]}
    severity: critical
    meta:
      name: value_is_given_once
      reason: A variable has two values for one year of a scenario.
      remedy: Keep one row per scenario and horizon.

  - type: expect_column_values_to_be_between
    kwargs: {column: gdp_growth, min_value: -99, max_value: 100}
    severity: critical
    meta:
      name: gdp_growth_is_a_rate
      reason: This looks like the level of GDP.
      remedy: Give its growth in percent.

  - type: expect_column_values_to_be_between
    kwargs: {column: largest_rate, min_value: 0.25}
    severity: warning
    meta:
      name: rates_are_in_percent
      reason: No rate in a scenario reaches 0.25, so they may be fractions.
      remedy: Write 3% as 3, not 0.03.
