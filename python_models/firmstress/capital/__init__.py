"""Lenders' losses, provisions and capital."""
