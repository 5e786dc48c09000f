"""Reads the credit registry from the `loans` files, if any. A row per loan and reporting date."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "loans", dbt.ref("settings"))
