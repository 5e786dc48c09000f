"""Forecasts the current firms' defaults. A row per portfolio, treatment of frailty and count."""

from typing import Any

from firmstress.hazard.outlook import count_distributions
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    fitted = dbt.ref("hazard_estimates").filter("panel = 'annual_pds'").max("sigma").fetchall()
    firms = dbt.ref("firm_pds").filter("model = 'hazard_frailty' and sample = 'latest'")
    return count_distributions(firms.select("firm_id, pd").df(), fitted[0][0], settings.seed)
