from typing import Any

from firmstress.intensity.merton import solve_merton


def model(dbt: Any, session: Any) -> Any:
    return solve_merton(dbt.ref("intensity_market_months").filter("problem is null").df())
