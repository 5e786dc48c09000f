"""Reads the user's `macro` files, if any. A row per period and variable."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "macro", dbt.ref("settings"))
