"""Reads the company register, which gives the sectors."""

from typing import Any

from firmstress.errors import reports_problems
from firmstress.inputs.cvm import read_register


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_register(session, dbt.ref("source_files"))
