"""Reads the user's `indicators` files, if any. A row per warning indicator of their own."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "indicators", dbt.ref("settings"))
