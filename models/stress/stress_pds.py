from typing import Any

from firmstress.default_risk.features import with_covariates
from firmstress.default_risk.scoring import load_models, score_stressed
from firmstress.settings import Settings


def model(dbt: Any, session: Any) -> Any:
    settings = Settings.from_relation(dbt.ref("settings"))
    chosen = dbt.ref("pd_models").filter("is_champion").select("model", "fitted_model").df()
    champion = next(iter(load_models(chosen).values()), None)
    return score_stressed(with_covariates(dbt.ref("stress_pd_panel"), settings), champion, settings)
