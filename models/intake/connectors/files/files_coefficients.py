"""Reads the user's `coefficients` files, if any. A row per equation, term and sector."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(session, dbt.ref("source_files"), "coefficients", dbt.ref("settings"))
