"""Tests the PDs' calibration by slope and Jeffreys test. A row per model, sample and segment."""

from typing import Any

from firmstress.annual_pd.validation import check_calibration


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return check_calibration(dbt.ref("annual_pd_calibration_bins").df())
