"""Reads the day on which the CVM received each filing. A row per version of a filing."""

from typing import Any

from firmstress.intake.cvm import read_receipts


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return read_receipts(session, dbt.ref("source_files"))
