"""Reads the `waivers` files, if any, which excuse failed checks. A row per waiver."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "waivers", dbt.ref("settings"))
