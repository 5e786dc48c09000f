"""Projects firms, and summarises them over draws.

A row per scenario, projection, lean, horizon from 1 and firm. Each scenario and projection has one
more row, with no firm, for its percentiles.
"""

from typing import Any

from firmstress.stress.draws import summarise_draws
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
    return summarise_draws(test, ResultCache(test.settings, "stress_draws"))
