"""Writes the quality reports before `core_gate` can stop the build. A row per file written."""

from typing import Any

from firmstress.quality.reports import Findings, write_reports
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    dbt.ref("core_checks")  # Its hook adds the layer to quality_checks.
    findings = Findings(
        dbt.ref("quality_checks"),
        dbt.ref("vintage_counts"),
        dbt.ref("filings"),
        dbt.ref("restatements"),
        dbt.ref("vintage_drift"),
    )
    return write_reports(findings, Settings.from_relation(dbt.ref("settings")))
