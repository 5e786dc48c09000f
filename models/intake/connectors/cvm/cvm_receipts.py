"""Reads the day on which the CVM received each filing. A row per version of a filing."""

from typing import Any

from firmstress.intake.cvm import read_receipts
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_receipts(session, dbt.ref("source_files"))
