"""Reads the user's `scenarios` files, if any. A row per scenario, period, sector and variable."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="reread_for_scenarios")
    return read_input(session, dbt.ref("source_files"), "scenarios", dbt.ref("settings"))
