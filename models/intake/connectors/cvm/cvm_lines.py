"""Reads the forms in the CVM's zips of annual filings (DFP), as text. A row per line of a form."""

from typing import Any

from firmstress.intake.cvm import read_lines
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_lines(session, dbt.ref("source_files"))
