"""Reads the user's `rating_scale` files, if any. A row per grade."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(session, dbt.ref("source_files"), "rating_scale", dbt.ref("settings"))
