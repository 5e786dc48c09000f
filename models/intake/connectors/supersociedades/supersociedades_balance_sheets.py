"""Reads Colombia's balance sheets (form 210030), blanks as zero. A row per row of the form."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(
        session, dbt.ref("source_files"), "colombian_balance_sheets", dbt.ref("settings")
    )
