-- The firms of the starting year, with the reason for any that cannot be simulated.
{{ starting_firms('firm_years.fiscal_year = scope.stress_start_year') }}
