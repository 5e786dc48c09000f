"""Searches for shocks that pass the limits. A row per limit and scenario or point of the grid."""

from typing import Any

from firmstress.stress.reverse import SCHEMA, reverse_stress
from firmstress.stress.setup import StressTest
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.settings import Settings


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
    settings = Settings.from_relation(tables["settings"])
    if settings.debt_at_risk_limit is None and settings.expected_defaults_limit is None:
        return SCHEMA.empty_table()
    test = StressTest.read(tables)
    return reverse_stress(test, ResultCache(test.settings, "stress_limits"))
