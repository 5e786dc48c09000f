"""Measures the credit boom: credit to GDP's standardised gap from trend. A row per past year."""

from typing import Any

from firmstress.scenario.credit_cycle import credit_boom


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    return credit_boom(dbt.ref("scenario_credit_series").df())
