from pathlib import Path
from typing import Any

import yaml

from firmstress.errors import reports_problems
from firmstress.memory import limit_duckdb
from firmstress.project import check_version
from firmstress.publishing.folders import claim
from firmstress.settings import Settings
from firmstress.workers import check_cluster


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    requested, package_version = dbt.ref("requested_settings").fetchall()[0]
    check_version(package_version)
    settings = Settings.from_vars(*yaml.safe_load(requested))
    claim(Path(settings.out))
    check_cluster(settings)
    session.execute(f"set threads = {settings.threads}")
    limit_duckdb(session, settings)
    return settings.to_table()
