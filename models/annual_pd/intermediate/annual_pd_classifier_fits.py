"""Fits each classifier as a calibrated PD model, with held-out scores. A row per classifier."""

from typing import Any

from firmstress.annual_pd.panels import read_catalogue, training_sample, with_covariates
from firmstress.annual_pd.training import train_classifiers
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.memory import make_room
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    panel = with_covariates(training_sample(dbt.ref("annual_pd_panel")), settings)
    return train_classifiers(panel, read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
