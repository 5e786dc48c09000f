from typing import Any

from firmstress.default_risk.monotone import fit_if_requested
from firmstress.default_risk.panels import read_catalogue
from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    rows = dbt.ref("pd_panel").filter("sample = 'cross_validation'").order("firm_id, fiscal_year")
    return fit_if_requested(rows, read_catalogue(dbt.ref("pd_catalogue")), settings)
