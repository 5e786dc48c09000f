"""Reads the user's `firms` files, if any. A row per firm, as often as it is listed."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "firms", dbt.ref("settings"))
