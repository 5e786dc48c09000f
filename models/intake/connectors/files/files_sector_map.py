"""Reads the `sector_map` files, if any. A row per sector name or industry code that is mapped."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "sector_map", dbt.ref("settings"))
