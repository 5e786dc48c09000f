from typing import Any

from firmstress.default_risk.features import with_covariates
from firmstress.default_risk.training import train_models
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    return train_models(with_covariates(dbt.ref("pd_panel"), settings), settings)
