"""Applies fitted PD models to observed and simulated years."""

import numpy as np
import pandas as pd
import pyarrow as pa
from threadpoolctl import threadpool_limits

from firmstress.default_risk.features import IN_DEFAULT
from firmstress.default_risk.model import PdModel
from firmstress.frames import stack
from firmstress.settings import Settings

_OBSERVED_SCHEMA = pa.schema(
    {
        "firm_id": pa.string(),
        "fiscal_year": pa.int32(),
        "sample": pa.string(),
        "model": pa.string(),
        "pd": pa.float64(),
        "has_imputed_features": pa.bool_(),
    }
)
_STRESSED_SCHEMA = pa.schema(
    {"scenario": pa.string(), "firm_id": pa.string(), "horizon": pa.int32(), "pd": pa.float64()}
)


def load_models(models: pd.DataFrame) -> dict[str, PdModel]:
    fitted = models[models["fitted_model"].notna()]
    return {
        name: PdModel.model_validate_json(stored)
        for name, stored in zip(fitted["model"], fitted["fitted_model"], strict=True)
    }


def score_observed(rows: pd.DataFrame, models: dict[str, PdModel], settings: Settings) -> pa.Table:
    with threadpool_limits(settings.threads):
        scored = [
            rows.assign(
                model=name,
                pd=model.predict(rows),
                has_imputed_features=model.classifier.features.is_imputed(rows),
            )
            for name, model in models.items()
        ]
    return stack(scored, _OBSERVED_SCHEMA)


def score_stressed(rows: pd.DataFrame, model: PdModel | None, settings: Settings) -> pa.Table:
    """PDs along each scenario. Every horizon of a scenario must hold the same firms."""
    if model is None:
        return stack([], _STRESSED_SCHEMA)
    scored = []
    with threadpool_limits(settings.threads):
        for _, path in rows.sort_values("firm_id").groupby("scenario"):
            probability = np.empty(0)
            for horizon, year in path.groupby("horizon"):
                if horizon == 0 or IN_DEFAULT not in model.classifier.features.scalings:
                    probability = model.predict(year)
                else:
                    # Whether the firm defaulted this year is unknown, but last year's PD says
                    # how likely it is.
                    if_defaulted = model.predict(year.assign(**{IN_DEFAULT: 1.0}))
                    if_not = model.predict(year.assign(**{IN_DEFAULT: 0.0}))
                    probability = probability * if_defaulted + (1 - probability) * if_not
                scored.append(year.assign(pd=probability))
    return stack(scored, _STRESSED_SCHEMA)
