"""Tests the number of VaR breaches with Kupiec's test. A row per hazard model."""

from typing import Any

from firmstress.hazard.kupiec import check_coverage
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return check_coverage(dbt.ref("hazard_breaches").df(), settings.seed)
