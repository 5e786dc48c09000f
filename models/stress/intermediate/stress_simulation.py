"""Simulates accounts on the expected path. A row per scenario, firm and horizon, from 1."""

from typing import Any

from firmstress.scenario.equations import equations_from_table
from firmstress.stress.simulation import simulate
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    firms = dbt.ref("core_population").filter("exclusion is null").df()
    paths = dbt.ref("stress_drivers").filter("projection = 'path'").df()
    return simulate(
        firms, paths, equations_from_table(dbt.ref("scenario_equations").df()), settings
    )
