from typing import Any

import yaml

from firmstress.errors import reports_problems
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    requested = dbt.ref("requested_settings").fetchall()[0][0]
    settings = Settings.from_vars(*yaml.safe_load(requested))
    session.execute(f"set threads = {settings.threads}")
    return settings.to_table()
