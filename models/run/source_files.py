from typing import Any

from firmstress.demo.writing import folder_to_read
from firmstress.errors import reports_problems
from firmstress.inputs import describe_files, find_files
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return describe_files(session, find_files(settings.source, folder_to_read(settings)))
