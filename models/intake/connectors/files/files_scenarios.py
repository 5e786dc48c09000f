"""The typed rows of the `scenarios` files. Empty when there are none."""

from typing import Any

from firmstress.intake import read_input
from firmstress.warehouse.errors import reports_problems


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    dbt.config(tags="reread_for_scenarios")
    return read_input(session, dbt.ref("source_files"), "scenarios", dbt.ref("settings"))
