"""Estimates and backtests of the hazard models of Christoffersen, Matin and Mølgaard (2018)."""
