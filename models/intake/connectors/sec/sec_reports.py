"""Reads the annual reports in the SEC's zips. A row per report and year (own or comparative)."""

from typing import Any

from firmstress.intake import read_input
from firmstress.intake.sec import read_reports


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    source_files = dbt.ref("source_files")
    own_tags = read_input(session, source_files, "sec_tags", dbt.ref("settings"))
    return read_reports(session, source_files, own_tags)
