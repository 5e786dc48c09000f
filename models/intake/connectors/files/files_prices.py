"""Reads share prices from the user's `prices` files, if any. A row per firm and day."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(session, dbt.ref("source_files"), "prices", dbt.ref("settings"))
