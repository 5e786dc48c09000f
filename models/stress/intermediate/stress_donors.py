"""Learns the past firm-years that the draws repeat, and the economy's effects on them. One row."""

from typing import Any

from firmstress.stress.learning import donors_table
from firmstress.stress.setup import simulated_firms
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    past = dbt.ref("stress_transitions").order("firm_id, fiscal_year").df()
    firms = simulated_firms(dbt.ref("core_population"))
    history = dbt.ref("scenario_history").df().set_index("year")
    equations = dbt.ref("scenario_equations").df()
    reference = dbt.ref("reference_sensitivities").df()
    return donors_table(past, firms, history, equations, reference, settings)
