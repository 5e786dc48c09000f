"""Fits the forward-intensity models, with firms' PD curves and past scores. A row per basis."""

from typing import Any

from firmstress.term_structure.fitting import fit_intensities
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return fit_intensities(dbt.ref("term_structure_panel").df(), settings)
