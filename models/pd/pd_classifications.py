from typing import Any

from firmstress.default_risk.classification import classify
from firmstress.default_risk.panels import read_catalogue, with_covariates
from firmstress.errors import reports_problems
from firmstress.memory import make_room
from firmstress.settings import Settings


@reports_problems
def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    panel = with_covariates(dbt.ref("pd_panel").filter("outcome is not null"), settings)
    return classify(panel, read_catalogue(dbt.ref("pd_catalogue")), settings)
