"""Refits the monthly models through history, on what was known at each time. A row per refit."""

from typing import Any

from firmstress.monthly_pd.real_time import refit_through_history
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    cache = ResultCache(settings, "monthly_pd_real_time")
    return refit_through_history(dbt.ref("monthly_pd_values"), settings, cache)
