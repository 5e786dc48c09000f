"""Estimators that several capabilities fit. They take arrays, and read no table or setting."""
