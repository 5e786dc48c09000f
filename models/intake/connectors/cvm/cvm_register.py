"""Reads the CVM's company register, for the sectors. A row per firm, registration and market."""

from typing import Any

from firmstress.intake.cvm import read_register
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_register(session, dbt.ref("source_files"))
