"""Finds each ratio's outlier limits and mean, and the median leverage, in the training rows.

Frozen models bring their own. One row.
"""

from typing import Any

from firmstress.monthly_pd.limits import limits_of
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    return limits_of(dbt.ref("monthly_pd_values"), dbt.ref("monthly_pd_frozen"), settings)
