"""Runs the Great Expectations suites that guard each layer."""

from firmstress.quality.validation import check_layer

__all__ = ["check_layer"]
