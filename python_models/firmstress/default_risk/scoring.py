"""Applies fitted PD models to observed and simulated years."""

from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from firmstress.default_risk.features import IN_DEFAULT
from firmstress.default_risk.learning import TRAINING_SAMPLE, training_rows
from firmstress.default_risk.model import PdModel
from firmstress.default_risk.panels import read_models
from firmstress.frames import Floats, stack
from firmstress.settings import Settings
from firmstress.workers import run_jobs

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


def score_observed(panel: pd.DataFrame, models: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Training rows get the PD of a fit that left their firm out."""
    held_out = dict(models.select("model", "held_out_pd").fetchall())
    training, others = training_rows(panel), panel[panel["sample"] != TRAINING_SAMPLE]

    def score(name: str, model: PdModel) -> pa.Table:
        parts = [(others, model.predict(others)), (training, held_out[name] or np.empty(0))]
        scored = [
            rows[["firm_id", "fiscal_year", "sample"]].assign(
                model=name, pd=probability, has_imputed_features=model.is_imputed(rows)
            )
            for rows, probability in parts
        ]
        return stack(scored, _OBSERVED_SCHEMA)

    jobs = [partial(score, *each) for each in read_models(models).items()]
    return pa.concat_tables([stack([], _OBSERVED_SCHEMA), *run_jobs("scoring", jobs, settings)])


def score_stressed(rows: pd.DataFrame, model: PdModel | None, settings: Settings) -> pa.Table:
    """PDs along each scenario. Every horizon of a scenario must hold the same firms."""
    if model is None:
        return stack([], _STRESSED_SCHEMA)
    scored = []
    with threadpool_limits(settings.threads):
        for _, path in rows.sort_values("firm_id").groupby("scenario"):
            probability: Floats = np.empty(0)
            for horizon, year in path.groupby("horizon"):
                if horizon == 0 or IN_DEFAULT not in model.scalings:
                    probability = model.predict(year)
                else:
                    # Whether the firm defaulted this year is unknown, but last year's PD says
                    # how likely it is.
                    if_defaulted = model.predict(year.assign(**{IN_DEFAULT: 1.0}))
                    if_not = model.predict(year.assign(**{IN_DEFAULT: 0.0}))
                    probability = probability * if_defaulted + (1 - probability) * if_not
                scored.append(year.assign(pd=probability))
    return stack(scored, _STRESSED_SCHEMA)
