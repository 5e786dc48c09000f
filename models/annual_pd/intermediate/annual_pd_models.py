"""Gathers the annual PD models, fitted or frozen, and picks the champion. A row per model."""

from typing import Any

from firmstress.annual_pd.champion import Scope, gather_models
from firmstress.annual_pd.panels import feature_columns
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    definition = dbt.ref("run_scope").select("default_definition").fetchall()[0][0]
    is_synthetic = dbt.ref("run_origin").fetchall()[0][0]
    fits = dbt.ref("annual_pd_fits").project("* exclude (trials)").df()
    frozen = dbt.ref("pd_frozen").filter("saved_model is not null").df()
    panel = feature_columns(dbt.ref("annual_pd_panel"), settings)
    return gather_models(fits, frozen, panel, Scope(definition, is_synthetic), settings)
