"""Runs the suites in expectations/core on firm-years and labels. A row per check and vintage."""

from typing import Any

from firmstress.quality import check_layer
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="reread_for_scenarios")
    tables = {
        "firm_years": dbt.ref("core_firm_years"),
        "default_labels": dbt.ref("core_default_labels"),
        "annual_macro": dbt.ref("core_annual_macro"),
    }
    settings = Settings.from_relation(dbt.ref("settings"))
    return check_layer("core", tables, dbt.ref("files_waivers").df(), settings)
