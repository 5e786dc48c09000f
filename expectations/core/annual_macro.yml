name: annual_macro
meta:
  show: [variable, year]
  derived:
    largest_gdp_growth: >-
      if(variable = 'gdp_growth' and count(*) over (partition by variable) >= 5,
      max(abs(value)) over (partition by variable), null)
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: largest_gdp_growth, min_value: 0.25}
    severity: critical
    meta:
      name: rates_are_in_percent
      reason: GDP growth never reaches 0.25 in five years or more, so it is a fraction.
      remedy: Write 3% as 3, not 0.03, in macro and scenarios.
      owner: the data team
