"""Scores borrowers with the monthly models, a column per PD. A row per firm and month."""

from typing import Any

from firmstress.monthly_pd.scoring import score_months
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return score_months(dbt.ref("monthly_pd_panel"), dbt.ref("monthly_pd_models"), settings)
