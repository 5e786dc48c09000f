"""Runs the suites in expectations/staging on the inputs. A row per check and vintage."""

from typing import Any

from firmstress.quality import check_layer
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table", tags="reread_for_scenarios")
    dbt.ref("run_consistency")
    tables = {
        "inputs": dbt.ref("input_notices"),
        "filings": dbt.ref("stg_filings"),
        "statements": dbt.ref("stg_accounts"),
        "drift": dbt.ref("stg_drift"),
        "sector_map": dbt.ref("files_sector_map"),
        "firms": dbt.ref("stg_firms"),
        "firm_events": dbt.ref("stg_firm_events"),
        "loans": dbt.ref("stg_loan_years"),
        "lenders": dbt.ref("stg_lenders"),
        "macro": dbt.ref("stg_macro"),
        "scenarios": dbt.ref("stg_scenarios"),
    }
    settings = Settings.from_relation(dbt.ref("settings"))
    return check_layer("staging", tables, dbt.ref("files_waivers").df(), settings)
