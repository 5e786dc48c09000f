from typing import Any

from firmstress.default_risk.drivers import explain
from firmstress.default_risk.panels import read_champion, with_covariates
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    rows = with_covariates(dbt.ref("pd_panel").filter("sample = 'latest'"), settings)
    return explain(rows, read_champion(dbt.ref("pd_models")), settings)
