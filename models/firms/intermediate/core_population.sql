-- Selects the firms that the stress test starts from, with the reason for any that it cannot
-- simulate. A row per firm with accounts in the starting year.
{{ starting_firms('firm_years.fiscal_year = scope.stress_start_year') }}
