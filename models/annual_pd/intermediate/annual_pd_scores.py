"""Scores the panel with every annual PD model. A row per firm, fiscal year, sample and model."""

from typing import Any

from firmstress.annual_pd.panels import feature_columns
from firmstress.annual_pd.scoring import score_observed
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    panel = feature_columns(dbt.ref("annual_pd_panel"), settings)
    return score_observed(panel, dbt.ref("annual_pd_models"), settings)
