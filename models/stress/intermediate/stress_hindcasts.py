"""Reruns the stress test from past years, for the backtest. A row per year that it starts from."""

from typing import Any

from firmstress.stress.backtest import Backtest


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    tables = {
        "settings": dbt.ref("settings"),
        "run_scope": dbt.ref("run_scope"),
        "stress_origins": dbt.ref("stress_origins"),
        "scenario_regression_panel": dbt.ref("scenario_regression_panel"),
        "stress_transitions": dbt.ref("stress_transitions"),
        "scenario_equations": dbt.ref("scenario_equations"),
        "scenario_history": dbt.ref("scenario_history"),
        "stress_measures": dbt.ref("stress_measures"),
        "annual_pd_panel": dbt.ref("annual_pd_panel"),
        "annual_pd_catalogue": dbt.ref("annual_pd_catalogue"),
        "annual_pd_models": dbt.ref("annual_pd_models"),
    }
    return Backtest.read(tables).run("stress_hindcasts")
