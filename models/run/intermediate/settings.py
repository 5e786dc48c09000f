"""Checks every setting and fills in the defaults. One row, with a column per setting."""

from pathlib import Path
from typing import Any

import yaml

from firmstress.run.facts import with_rules
from firmstress.warehouse.folders import claim, keep_demo_from_real_results
from firmstress.warehouse.memory import limit_duckdb
from firmstress.warehouse.project import check_version
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import check_cluster


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    requested, package_version = dbt.ref("requested_settings").fetchall()[0]
    check_version(package_version)
    settings = Settings.from_vars(*yaml.safe_load(requested))
    claim(Path(settings.out))
    keep_demo_from_real_results(settings)
    check_cluster(settings)
    session.execute(f"set threads = {settings.threads}")
    limit_duckdb(session, settings)
    return with_rules(settings)
