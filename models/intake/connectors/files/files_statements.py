"""Reads the user's `statements` files, if any. A row per filing as received."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "statements", dbt.ref("settings"))
