"""Finds the stylised book's loss rates. A row per source of PDs, scenario, horizon, loss model."""

from typing import Any

from firmstress.capital.stylised import stylised_losses
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return stylised_losses(dbt.ref("capital_median_pds").df(), settings)
