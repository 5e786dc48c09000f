"""Reads every line of the forms in the DFP zips, as text."""

from typing import Any

from firmstress.intake.cvm import read_lines
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_lines(session, dbt.ref("source_files"))
