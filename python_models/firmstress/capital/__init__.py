"""Correlated defaults, portfolio losses, provisions and capital."""
