"""Estimators and loss distributions that several capabilities share.

They take arrays or frames, and read no dbt model or setting.
"""
