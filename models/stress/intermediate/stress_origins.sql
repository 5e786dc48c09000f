-- Selects the firms that the backtest starts from or compares with.
-- A row per firm and fiscal year, from `backtest_from_year` to the starting year.
{{ config(materialized='firmstress_view') }}

{{ starting_firms('firm_years.fiscal_year >= scope.backtest_from_year') }}
