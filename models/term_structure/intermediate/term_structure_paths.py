"""Simulates PDs along scenarios, whole and by variable. A row per basis, scenario and variant."""

from typing import Any

from firmstress.term_structure.projection import project_pds
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    fits = dbt.ref("term_structure_fits").filter("problem is null")
    models = dict(fits.select("basis", "model").fetchall())
    years = dict(dbt.ref("scenario_list").select("scenario", "last_horizon").fetchall())
    start_year = dbt.ref("run_scope").select("stress_start_year").fetchall()[0][0]
    panel, macro = dbt.ref("term_structure_panel"), dbt.ref("term_structure_macro").df()
    return project_pds(panel, models, macro, years, start_year, settings, "term_structure_paths")
