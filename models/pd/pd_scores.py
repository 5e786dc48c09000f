from typing import Any

from firmstress.default_risk.panels import with_covariates
from firmstress.default_risk.scoring import score_observed
from firmstress.memory import make_room
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    make_room(session, settings)
    panel = with_covariates(dbt.ref("pd_panel"), settings)
    return score_observed(panel, dbt.ref("pd_models"), settings)
