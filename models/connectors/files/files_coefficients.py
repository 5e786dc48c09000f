from typing import Any

from firmstress.errors import reports_problems
from firmstress.inputs import read_input


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    return read_input(session, dbt.ref("source_files"), "coefficients", dbt.ref("settings"))
