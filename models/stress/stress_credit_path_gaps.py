from typing import Any

from firmstress.stress.credit_cycle import credit_boom


def model(dbt: Any, session: Any) -> Any:
    return credit_boom(dbt.ref("stress_credit_paths").df())
