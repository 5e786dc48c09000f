"""Fits the three monthly PD models on ratios, or takes the frozen ones. A row per model."""

from typing import Any

from firmstress.monthly_pd.fitting import fit_on_ratios, frozen_fits
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    frozen, training = dbt.ref("monthly_pd_frozen"), dbt.ref("monthly_pd_training")
    return frozen_fits(frozen, "ratios") if len(frozen) else fit_on_ratios(training, settings)
