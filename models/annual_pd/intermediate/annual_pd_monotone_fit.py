"""Fits the constrained PD model, the default champion. One row, or none if it is not asked for."""

from typing import Any

from firmstress.annual_pd.fitting import Fitting
from firmstress.annual_pd.panels import read_catalogue
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    catalogue = read_catalogue(dbt.ref("annual_pd_catalogue"))
    return Fitting(dbt.ref("annual_pd_panel"), catalogue, settings).monotone()
