"""Gathers all that was learned for the monthly PDs, as a file to freeze. One row, if fitted."""

from typing import Any

from firmstress.monthly_pd.saving import Learned, save
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    is_synthetic = dbt.ref("run_origin").fetchall()[0][0]
    learned = Learned(
        dbt.ref("monthly_pd_models"),
        dbt.ref("monthly_pd_limits"),
        dbt.ref("monthly_pd_adjustments"),
        dbt.ref("monthly_model_performance"),
        dbt.ref("monthly_pd_marks"),
    )
    return save(learned, is_synthetic, settings)
