"""Fits the monthly PD model that knows borrowers' records, or takes the frozen one. One row."""

from typing import Any

from firmstress.monthly_pd.fitting import fit_on_registry, frozen_fits
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    frozen, panel = dbt.ref("monthly_pd_frozen"), dbt.ref("monthly_pd_panel")
    return frozen_fits(frozen, "registry") if len(frozen) else fit_on_registry(panel, settings)
