from typing import Any

from firmstress.default_risk.panels import read_champion, with_covariates
from firmstress.default_risk.scoring import score_stressed
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    rows = with_covariates(dbt.ref("stress_pd_panel"), settings)
    return score_stressed(rows, read_champion(dbt.ref("pd_models")), settings)
