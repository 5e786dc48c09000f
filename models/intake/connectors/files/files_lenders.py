"""Reads the user's `lenders` files, if any. A row per lender, as often as it is listed."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "lenders", dbt.ref("settings"))
