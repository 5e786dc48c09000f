"""Applies fitted PD models to observed firm-years."""

from functools import partial

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.folds import TRAINING_SAMPLE, training_rows
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.panels import read_models
from firmstress.annual_pd.reference import REFERENCE, lacks_book_ratio
from firmstress.warehouse.frames import stack
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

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


def score_observed(panel: pd.DataFrame, models: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Give every observed firm-year a PD from each model.

    Training rows get the PD of a fit that left their firm out, if the model was fitted on them.
    """
    stored = models.select("model", "held_out_pd").to_arrow_table()
    held_out = {
        name.as_py(): pds.values.to_numpy()
        for name, pds in zip(*stored.columns, strict=True)
        if pds.is_valid
    }
    training, others = training_rows(panel), panel[panel["sample"] != TRAINING_SAMPLE]

    def score(name: str, model: PdModel) -> pa.Table:
        of_training = held_out[name] if name in held_out else model.predict(training)
        parts = [(others, model.predict(others)), (training, of_training)]
        has_gap = lacks_book_ratio if name == REFERENCE else model.is_imputed
        scored = [
            rows[["firm_id", "fiscal_year", "sample"]].assign(
                model=name, pd=probability, has_imputed_features=has_gap(rows)
            )
            for rows, probability in parts
        ]
        return stack(scored, _OBSERVED_SCHEMA)

    jobs = [partial(score, *each) for each in read_models(models).items()]
    return pa.concat_tables(
        [stack([], _OBSERVED_SCHEMA), *run_jobs("scoring", jobs, settings, stay_local=True)]
    )
