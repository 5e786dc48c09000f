"""Reads american_bankruptcy.csv under the publisher's column names. A row per firm and year."""

from typing import Any

from firmstress.intake import read_input


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_input(session, dbt.ref("source_files"), "us_filings", dbt.ref("settings"))
