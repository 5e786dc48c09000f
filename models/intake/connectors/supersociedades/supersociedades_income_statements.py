"""Form 310030 and its variants, with blank lines as zero."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(
        session, dbt.ref("source_files"), "colombian_income_statements", dbt.ref("settings")
    )
