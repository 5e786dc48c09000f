"""Reads the Federal Reserve's history and scenarios. A row per series, quarter and variable."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    dbt.config(tags="reread_for_scenarios")
    return read_input(session, dbt.ref("source_files"), "fed_tables", dbt.ref("settings"))
