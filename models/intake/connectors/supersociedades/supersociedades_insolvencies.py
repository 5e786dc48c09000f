"""Reads Colombia's list of open insolvency cases. A row per case."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(
        session, dbt.ref("source_files"), "colombian_insolvencies", dbt.ref("settings")
    )
