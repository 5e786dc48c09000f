"""Reads the user's `rating_scale` files, if any. A row per grade."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "rating_scale", dbt.ref("settings"))
