"""Learns the past firm-years that the draws repeat, and the economy's effects on them. One row."""

from typing import Any

from firmstress.stress.learning import donors_table
from firmstress.stress.saving import SavedSlopes
from firmstress.stress.setup import simulated_firms
from firmstress.warehouse.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="firmstress_table")
    settings = Settings.from_relation(dbt.ref("settings"))
    start = dbt.ref("run_scope").select("stress_start_year as sampled_until")
    past = dbt.ref("stress_transitions").join(start, "sampled_until")
    firms = simulated_firms(dbt.ref("core_population"))
    history = dbt.ref("scenario_history").df().set_index("year")
    equations = dbt.ref("scenario_equations").df()
    reference = dbt.ref("reference_sensitivities").df()
    is_synthetic = dbt.ref("run_origin").fetchall()[0][0]
    frozen = SavedSlopes.frozen_in(dbt.ref("pd_frozen"), is_synthetic)
    rows = past.order("firm_id, fiscal_year").df()
    return donors_table(rows, firms, history, equations, reference, settings, frozen, is_synthetic)
