"""Applies fitted PD models to observed firm-years, a batch at a time."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.folds import TRAINING_SAMPLE
from firmstress.annual_pd.model import PdModel
from firmstress.annual_pd.panels import in_batches, read_models
from firmstress.annual_pd.reference import REFERENCE, lacks_book_ratio
from firmstress.estimators.calibration import probability
from firmstress.warehouse.frames import Floats, stack
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_MOST_BATCHES_AT_ONCE = 4
_FIRM_YEAR = pa.schema(
    {
        "firm_id": pa.string(),
        "fiscal_year": pa.int32(),
        "sample": pa.string(),
        "sector": pa.string(),
        "outcome": pa.bool_(),
    }
)
_SCORE = pa.schema({"model": pa.string(), "pd": pa.float64(), "has_imputed_features": pa.bool_()})
_SCHEMA = pa.unify_schemas([_FIRM_YEAR, _SCORE])


class _Shared:
    """Results that several models need, each made once. Its keys need only compare as equal."""

    def __init__(self) -> None:
        self._made: list[tuple[object, Any]] = []

    def get(self, key: object, make: Callable[..., Any], *arguments: object) -> Any:
        for known, result in self._made:
            if known == key:
                return result
        self._made.append((key, make(*arguments)))
        return self._made[-1][1]


def log_odds_of_all(models: Mapping[str, PdModel], rows: pd.DataFrame) -> dict[str, Floats]:
    """Each model's log-odds. Models that share features or a member share that work."""
    matrices, scores, found = _Shared(), _Shared(), {}
    for name, model in models.items():
        total = np.zeros(len(rows))
        for member in model.members if len(rows) else ():
            features, scorer = member.features, member.scorer
            matrix = matrices.get(features, features.matrix, rows)
            total += member.weight * scores.get((scorer, features), scorer.log_odds, matrix)
        found[name] = model.calibration.log_odds(total)
    return found


def inputs_of(models: Mapping[str, PdModel]) -> list[str]:
    return [name for model in models.values() for name in model.inputs]


def score_observed(
    panel: DuckDBPyRelation, saved: DuckDBPyRelation, settings: Settings
) -> pa.RecordBatchReader:
    """Give every observed firm-year a PD from each model.

    Training rows get the PD of a fit that left their firm out, if the model was fitted on them.
    """
    models = read_models(saved)
    stored = saved.select("model", "held_out_pd").to_arrow_table()
    held_out = {
        name.as_py(): pds.values.to_numpy()
        for name, pds in zip(*stored.columns, strict=True)
        if pds.is_valid
    }

    def jobs() -> Iterator[Callable[[], pa.Table]]:
        first = 0
        for rows in in_batches(panel, [*_FIRM_YEAR.names, *inputs_of(models)]) if models else ():
            last = first + int((rows["sample"] == TRAINING_SAMPLE).sum())
            yield partial(_score, rows, models, {k: v[first:last] for k, v in held_out.items()})
            first = last

    def batches() -> Iterator[pa.RecordBatch]:
        waiting = jobs()
        while some := list(islice(waiting, min(settings.threads, _MOST_BATCHES_AT_ONCE))):
            for table in run_jobs("scoring", some, settings, stay_local=True):
                yield from table.to_batches()

    return pa.RecordBatchReader.from_batches(_SCHEMA, batches())


def _score(
    rows: pd.DataFrame, models: Mapping[str, PdModel], held_out: Mapping[str, Floats]
) -> pa.Table:
    is_training = (rows["sample"] == TRAINING_SAMPLE).to_numpy()
    log_odds = log_odds_of_all({k: v for k, v in models.items() if k not in held_out}, rows)
    if held_out:
        log_odds |= log_odds_of_all({name: models[name] for name in held_out}, rows[~is_training])
    firm_years, gaps, tables = stack([rows], _FIRM_YEAR), _Shared(), []
    for name, model in models.items():
        pds = probability(log_odds[name])
        if name in held_out:
            of_others, pds = pds, np.empty(len(rows))
            pds[is_training], pds[~is_training] = held_out[name], of_others
        features = [member.features for member in model.members]
        has_gap = (
            lacks_book_ratio(rows)
            if name == REFERENCE
            else gaps.get(features, model.is_imputed, rows)
        )
        scores = [pa.repeat(name, len(rows)), pa.array(pds, from_pandas=True), pa.array(has_gap)]
        tables.append(pa.table([*firm_years.columns, *scores], schema=_SCHEMA))
    return pa.concat_tables(tables)
