"""Fits the constrained PD model, the default champion. One row, or none if it is not asked for."""

from typing import Any

from firmstress.annual_pd.monotone import fit_if_requested
from firmstress.annual_pd.panels import read_catalogue, training_sample
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    rows = training_sample(dbt.ref("annual_pd_panel"))
    return fit_if_requested(rows, read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
