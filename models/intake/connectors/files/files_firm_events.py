"""Reads the user's `firm_events` files, if any. A row per insolvency, recovery or other exit."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "firm_events", dbt.ref("settings"))
