"""Runs the suites in expectations/marts on the results. A row per check and vintage."""

from typing import Any

from firmstress.quality import check_layer
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    tables = {
        "firm_pds": dbt.ref("firm_pds"),
        "model_performance": dbt.ref("model_performance"),
        "stressed_firm_years": dbt.ref("stressed_firm_years"),
        "sector_thresholds": dbt.ref("sector_thresholds"),
        "debt_at_risk": dbt.ref("debt_at_risk"),
        "bank_capital": dbt.ref("bank_capital"),
        "lender_paths": dbt.ref("lender_paths"),
        "monthly_model_performance": dbt.ref("monthly_model_performance"),
        "pd_term_structure": dbt.ref("pd_term_structure"),
        "stress_summary": dbt.ref("stress_summary"),
    }
    settings = Settings.from_relation(dbt.ref("settings"))
    return check_layer("marts", tables, dbt.ref("files_waivers").df(), settings)
