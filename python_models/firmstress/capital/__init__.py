"""Lenders' losses: their PDs, LGDs and risk weights, their distributions and their backtest."""
