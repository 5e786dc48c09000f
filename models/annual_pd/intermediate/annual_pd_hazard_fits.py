"""Fits the hazard models in `pd_models` to the classifiers' outcomes. A row per model."""

from typing import Any

from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.panels import read_catalogue, training_sample, with_covariates
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    hazards = Hazards(read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
    panel = training_sample(dbt.ref("annual_pd_panel"))
    return hazards.train(with_covariates(panel, settings, hazards.unused))
