"""Reads Colombia's balance sheets (form 210030), blanks as zero. A row per row of the form."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(
        session, dbt.ref("source_files"), "colombian_balance_sheets", dbt.ref("settings")
    )
