"""Turns commodity price falls into scenarios by VAR. A row per scenario, horizon and variable."""

from typing import Any

from firmstress.scenario.commodity import generate_scenarios
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    start_year = dbt.ref("run_scope").select("stress_start_year").fetchall()[0][0]
    history, written = dbt.ref("core_annual_macro").df(), dbt.ref("stress_written_values").df()
    return generate_scenarios(history, written, start_year, settings)
