from typing import Any

from firmstress.default_risk.validation import check_calibration


def model(dbt: Any, session: Any) -> Any:
    return check_calibration(dbt.ref("pd_calibration_bins").df())
