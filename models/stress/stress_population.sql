{{ starting_firms('firm_years.fiscal_year = scope.stress_start_year') }}
