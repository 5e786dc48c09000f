"""Reads and checks the saved PD models that `frozen_models` names. A row per model file."""

from typing import Any

from firmstress.annual_pd.saving import read_frozen
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    dbt.config(tags="reread_for_scenarios")
    settings = Settings.from_relation(dbt.ref("settings"))
    return read_frozen(settings)
