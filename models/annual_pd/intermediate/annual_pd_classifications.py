"""Fits the paper's classifiers after SMOTE, and tunes their thresholds. A row per classifier."""

from typing import Any

from firmstress.annual_pd.classification import classify
from firmstress.annual_pd.panels import read_catalogue, with_covariates
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.memory import make_room
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    panel = with_covariates(dbt.ref("annual_pd_panel").filter("outcome is not null"), settings)
    return classify(panel, read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
