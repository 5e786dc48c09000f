"""Reads every line of the forms in the DFP zips, as text."""

from typing import Any

from firmstress.errors import reports_problems
from firmstress.inputs.cvm import read_lines


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_lines(session, dbt.ref("source_files"))
