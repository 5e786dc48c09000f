"""Reads the `sector_map` files, if any. A row per sector name or industry code that is mapped."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(session, dbt.ref("source_files"), "sector_map", dbt.ref("settings"))
