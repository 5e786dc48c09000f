"""Finds mean PDs as one variable moves alone. A row per scenario, variant, horizon and sector."""

from typing import Any

from firmstress.stress.attribution import vary_one_at_a_time
from firmstress.stress.setup import StressTest
from firmstress.warehouse.reuse import ResultCache


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    tables = {
        "settings": dbt.ref("settings"),
        "run_scope": dbt.ref("run_scope"),
        "core_population": dbt.ref("core_population"),
        "scenario_equations": dbt.ref("scenario_equations"),
        "stress_donors": dbt.ref("stress_donors"),
        "stress_drivers": dbt.ref("stress_drivers"),
        "stress_measures": dbt.ref("stress_measures"),
        "annual_pd_panel": dbt.ref("annual_pd_panel"),
        "annual_pd_catalogue": dbt.ref("annual_pd_catalogue"),
        "annual_pd_models": dbt.ref("annual_pd_models"),
    }
    test = StressTest.read(tables)
    return vary_one_at_a_time(test, ResultCache(test.settings, "stress_variants"))
