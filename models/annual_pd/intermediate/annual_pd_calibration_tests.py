"""Each segment's calibration slope and Jeffreys test."""

from typing import Any

from firmstress.annual_pd.validation import check_calibration


def model(dbt: Any, session: Any) -> Any:
    return check_calibration(dbt.ref("annual_pd_calibration_bins").df())
