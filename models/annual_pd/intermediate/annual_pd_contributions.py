"""Splits the champion's log-odds among its features. A row per current firm and feature."""

from typing import Any

from firmstress.annual_pd.drivers import explain
from firmstress.annual_pd.panels import read_champion, with_covariates
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    latest = dbt.ref("annual_pd_panel").filter("sample = 'latest'").order("firm_id")
    rows = with_covariates(latest, settings)
    return explain(rows, read_champion(dbt.ref("annual_pd_models")), settings)
