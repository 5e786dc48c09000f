"""Opens the frozen monthly models, with their limits. One row, or none if they are to be fitted."""

from typing import Any

from firmstress.monthly_pd.saving import thaw
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    is_synthetic = dbt.ref("run_origin").fetchall()[0][0]
    return thaw(dbt.ref("pd_frozen"), dbt.ref("monthly_pd_statements"), is_synthetic, settings)
