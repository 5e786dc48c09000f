"""Reads the Federal Reserve's scenarios, for any source. A row per table, quarter and variable.

Older projects' `scenarios` selector names this model.
"""

from typing import Any

from firmstress.intake.macro_downloads import read_downloads, refuse_unread


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="reread_for_scenarios")
    # An older warehouse lacks the history, and must be told to run a whole build first.
    dbt.ref("run_consistency")
    rows = read_downloads(session, dbt.ref("source_files"), dbt.ref("settings"))
    refuse_unread(rows, dbt.ref("downloaded_series"))
    return rows.filter(rows["scenario_name"].is_valid())
