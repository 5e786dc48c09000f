"""Estimators that no kept library provides at the size of a national register."""
