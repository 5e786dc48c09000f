name: scenarios
meta:
  show: [source_file, source_row, scenario, horizon, variable]
  derived:
    name_and_horizon: scenario || horizon
    gdp_growth: if(variable = 'gdp_growth', value, null)
    fall: if(regexp_matches(variable, '^(sales|cost|exchange_rate)_shock$|_return$'), value, null)
    rate_shock: if(variable in ('rate_shock', 'spread_shock'), value, null)
    largest_shock: >-
      nullif(max(abs(value)) filter (where variable in
      ('sales_shock', 'cost_shock', 'exchange_rate_shock')) over (partition by scenario), 0)
    largest_rate: >-
      nullif(max(abs(value)) filter (where variable in ('gdp_growth', 'policy_rate'))
      over (partition by scenario), 0)
    is_at_a_gap: >-
      (value is null and count(value) over (partition by scenario, sector, variable) > 0)
      or (horizon - 1) * periods_per_year + period > 1 + coalesce(
      lag((horizon - 1) * periods_per_year + period)
      over (partition by scenario, sector, variable order by horizon, period), 0)
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: name_and_horizon}
    severity: critical
    meta:
      name: has_name_and_horizon
      reason: A value belongs to no scenario or year.
      remedy: Fill in scenario and horizon on every row.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: horizon, min_value: 1, max_value: 100}
    severity: critical
    meta:
      name: horizon_counts_years_ahead
      reason: The horizon counts years after the starting year.
      remedy: Number the years 1, 2, 3, and put the starting year in macro.
      owner: the author of the scenario

  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [scenario, horizon, period, sector, variable]}
    severity: critical
    meta:
      name: value_is_given_once
      reason: A variable has two values for one year of a scenario.
      remedy: Keep one row per scenario and horizon.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: gdp_growth, min_value: -99, max_value: 100}
    severity: critical
    meta:
      name: gdp_growth_is_a_rate
      reason: This looks like the level of GDP.
      remedy: Give its growth in percent.
      owner: the author of the scenario

  - type: expect_column_values_to_be_in_set
    kwargs: {column: is_at_a_gap, value_set: [false]}
    severity: warning
    meta:
      name: has_no_gaps
      reason: >-
        A value is missing at or before this row. If the simulation needs it, the scenario is not
        run.
      remedy: Fill in every year from horizon 1.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: largest_rate, min_value: 0.25}
    severity: warning
    meta:
      name: rates_are_in_percent
      reason: No rate in a scenario reaches 0.25, so they may be fractions.
      remedy: Write 3% as 3, not 0.03.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: period, min_value: 1, max_value: 4}
    severity: critical
    meta:
      name: quarter_is_1_to_4
      reason: The quarter counts within the horizon's year.
      remedy: Number the quarters 1 to 4 in each year.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: fall, min_value: -100, strict_min: true}
    severity: critical
    meta:
      name: nothing_falls_below_zero
      reason: A shock or return is a fall of 100% or more.
      remedy: Give the change in percent, such as -15.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: rate_shock, min_value: -25, max_value: 25}
    severity: critical
    meta:
      name: rate_shocks_are_in_points
      reason: This looks like basis points.
      remedy: Write 300 basis points as 3.
      owner: the author of the scenario

  - type: expect_column_values_to_be_between
    kwargs: {column: largest_shock, min_value: 1}
    severity: warning
    meta:
      name: shocks_are_in_percent
      reason: No shock in a scenario reaches 1, so they may be fractions.
      remedy: Write a fall of 15% as -15, not -0.15.
      owner: the author of the scenario
