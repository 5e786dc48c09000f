"""Reads and checks the saved models that `frozen_models` names. A row per file."""

from typing import Any

from firmstress.run.frozen import read_frozen_files
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="reread_for_scenarios")
    settings = Settings.from_relation(dbt.ref("settings"))
    return read_frozen_files(settings)
