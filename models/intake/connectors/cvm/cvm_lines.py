"""Reads the forms in the CVM's zips of annual filings (DFP), as text. A row per line of a form."""

from typing import Any

from firmstress.intake.cvm import read_lines


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_lines(session, dbt.ref("source_files"))
