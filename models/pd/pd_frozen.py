from typing import Any

from firmstress.default_risk.saving import read_frozen
from firmstress.errors import reports_problems
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return read_frozen(settings)
