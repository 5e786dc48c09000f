"""Fits the constrained PD model, the default champion. One row, or none if it is not asked for."""

from typing import Any

from firmstress.annual_pd.monotone import fit_if_requested
from firmstress.annual_pd.panels import read_catalogue, training_sample
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.memory import make_room
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    rows = training_sample(dbt.ref("annual_pd_panel"))
    return fit_if_requested(rows, read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
