"""Estimates coefficients, partial effects and frailty on all years. A row per panel and model."""

from typing import Any

from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.panels import read_catalogue
from firmstress.hazard.inference import describe_hazards
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    labelled = dbt.ref("annual_pd_panel").filter("outcome is not null and sample != 'latest'")
    panels = {"risk_set": dbt.ref("hazard_panel"), "annual_pds": labelled}
    hazards = Hazards(read_catalogue(dbt.ref("annual_pd_catalogue")), settings)
    return describe_hazards(panels, hazards)
