from typing import Any

from firmstress.settings import Settings
from firmstress.stress.regressions import fit_equations


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_equations(dbt.ref("stress_regression_panel").df(), settings)
