-- The firms of each year that the backtest starts from or compares with.
{{ starting_firms('firm_years.fiscal_year >= scope.backtest_from_year') }}
