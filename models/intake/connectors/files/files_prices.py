"""Reads share prices from the user's `prices` files, if any. A row per firm and day."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "prices", dbt.ref("settings"))
