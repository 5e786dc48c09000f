"""Measures the credit boom along each scenario's credit to GDP. A row per scenario and year."""

from typing import Any

from firmstress.scenario.credit_cycle import credit_boom


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return credit_boom(dbt.ref("scenario_credit_paths").df())
