"""Fits the monthly PD model that also knows each borrower's record in the registry. One row."""

from typing import Any

from firmstress.monthly_pd.fitting import fit_on_registry
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_on_registry(dbt.ref("monthly_pd_panel"), settings)
