"""Projects firms' accounts and PDs through a scenario, and backtests the projection."""
