"""Fits the forward-intensity models, with firms' PD curves and past scores. A row per basis."""

from typing import Any

from firmstress.term_structure.fitting import fit_intensities
from firmstress.warehouse.errors import reports_problems
from firmstress.warehouse.memory import make_room
from firmstress.warehouse.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    return fit_intensities(dbt.ref("term_structure_panel").df(), settings)
