from typing import Any

from firmstress.default_risk.panels import read_catalogue, with_covariates
from firmstress.default_risk.training import train_classifiers
from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    rows = dbt.ref("pd_panel").filter("sample = 'cross_validation'").order("firm_id, fiscal_year")
    panel = with_covariates(rows, settings)
    return train_classifiers(panel, read_catalogue(dbt.ref("pd_catalogue")), settings)
