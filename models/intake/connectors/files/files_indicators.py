"""Reads the user's `indicators` files, if any. A row per warning indicator of their own."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(session, dbt.ref("source_files"), "indicators", dbt.ref("settings"))
