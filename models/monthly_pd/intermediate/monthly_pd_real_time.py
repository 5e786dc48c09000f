"""Scores borrowers with the monthly models as last fitted by then. A row per firm and month."""

from typing import Any

from firmstress.monthly_pd.real_time import score_in_real_time
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return score_in_real_time(dbt.ref("monthly_pd_values"), settings)
