"""Reads the user's `coefficients` files, if any. A row per equation, term and sector."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "coefficients", dbt.ref("settings"))
