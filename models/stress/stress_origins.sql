{{ starting_firms('firm_years.fiscal_year >= scope.backtest_from_year') }}
