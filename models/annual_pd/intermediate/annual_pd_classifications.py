"""Fits the paper's classifiers after SMOTE, and tunes their thresholds. A row per classifier."""

from typing import Any

from firmstress.annual_pd.classification import classify
from firmstress.annual_pd.panels import read_catalogue, with_covariates
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    panel = with_covariates(dbt.ref("annual_pd_panel").filter("outcome is not null"), settings)
    return classify(panel, read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
