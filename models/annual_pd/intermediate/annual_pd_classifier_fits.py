"""Fits each classifier as a calibrated PD model, with held-out scores. A row per classifier."""

from typing import Any

from firmstress.annual_pd.panels import read_catalogue, training_sample, with_covariates
from firmstress.annual_pd.training import train_classifiers
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    panel = with_covariates(training_sample(dbt.ref("annual_pd_panel")), settings)
    return train_classifiers(panel, read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
