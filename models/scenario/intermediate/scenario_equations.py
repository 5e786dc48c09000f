"""Fits the regressions that move firms, or takes the user's or the reference ones.

A row per equation, term and sector.
"""

from typing import Any

from firmstress.scenario.reference import with_reference
from firmstress.scenario.regressions import fit_equations
from firmstress.scenario.supplied import with_supplied
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    panel = dbt.ref("scenario_regression_panel").order("firm_id, fiscal_year")
    estimated = fit_equations(panel.project("* exclude (firm_id)").df(), settings)
    supplied, firms = dbt.ref("files_coefficients").df(), dbt.ref("core_population").df()
    equations = with_supplied(estimated, supplied, firms, settings.winsor_share)
    slopes, history = dbt.ref("reference_sensitivities").df(), dbt.ref("scenario_history").df()
    return with_reference(equations, slopes, firms, history)
