"""Fits the forward-intensity models, or takes the frozen ones. A row per basis."""

from typing import Any

from firmstress.term_structure.fitting import gather_intensities
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    is_synthetic = dbt.ref("run_origin").fetchall()[0][0]
    panel, frozen = dbt.ref("term_structure_panel"), dbt.ref("pd_frozen")
    return gather_intensities(panel, frozen, is_synthetic, settings)
