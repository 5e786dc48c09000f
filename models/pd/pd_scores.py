from typing import Any

from firmstress.default_risk.features import with_covariates
from firmstress.default_risk.scoring import load_models, score_observed
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    models = load_models(dbt.ref("pd_models").select("model", "fitted_model").df())
    rows = with_covariates(dbt.ref("pd_panel").filter("sample != 'cross_validation'"), settings)
    return score_observed(rows, models, settings)
