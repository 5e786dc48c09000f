"""Reads the day on which the CVM received each version of a filing."""

from typing import Any

from firmstress.errors import reports_problems
from firmstress.inputs.cvm import read_receipts


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_receipts(session, dbt.ref("source_files"))
