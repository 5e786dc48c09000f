"""Reads downloaded macro history, and the IMF's forecasts. A row per series, date and variable."""

from typing import Any

from firmstress.intake.macro_downloads import read_downloads


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    rows = read_downloads(session, dbt.ref("source_files"), dbt.ref("settings"))
    return rows.filter(rows["scenario_name"].is_null())
