"""Fits the three monthly PD models on financial ratios. A row per model."""

from typing import Any

from firmstress.monthly_pd.fitting import fit_on_ratios
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_on_ratios(dbt.ref("monthly_pd_training"), settings)
