"""The tests of PDs that need ranks or a fit: the AUC, the calibration slope and Jeffreys' test.

One sort of a model's PDs serves all its segments, where SQL would sort them for each dimension.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation
from scipy.special import betainc

from firmstress.estimators.binomial import Binomial, maximise
from firmstress.estimators.design import Design
from firmstress.estimators.metrics import sorted_auc
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Flags, Floats, Integers, stack
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_COLUMNS = {"year": "fiscal_year", "sector": "sector", "grade": "grade"}
# In log-odds. Such bins are too narrow to move a slope.
_BINS_IN_UNIT = 100
_SCHEMA = pa.schema(
    dict.fromkeys(["model", "sample", "dimension", "segment"], pa.string())
    | dict.fromkeys(["auc", "auc_std_error", "calibration_slope", "jeffreys_p_value"], pa.float64())
)


def validate(pds: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Test PDs that have an outcome, into a row per model, sample, dimension and segment."""
    return run_jobs("validation", [partial(_validate, pds)], settings, stay_local=True)[0]


def _validate(pds: DuckDBPyRelation) -> pa.Table:
    found = []
    for model, sample in sorted(pds.select("model", "sample").distinct().fetchall()):
        is_own = (ColumnExpression("model") == ConstantExpression(model)) & (
            ColumnExpression("sample") == ConstantExpression(sample)
        )
        rows = pds.filter(is_own).select("pd", "outcome", *_COLUMNS.values()).to_arrow_table()
        found += [(model, sample, *each) for each in _tests(rows)]
    return stack([pd.DataFrame(found, columns=_SCHEMA.names)], _SCHEMA)


def _tests(rows: pa.Table) -> list[tuple[object, ...]]:
    pds = rows["pd"].to_numpy()
    order = np.argsort(pds)
    pds, outcome = pds[order], rows["outcome"].to_numpy()[order]
    return [
        (dimension, segment, *_of_segment(pds[members], outcome[members]))
        for dimension, segment, members in _segments(rows, order)
    ]


def _segments(rows: pa.Table, order: Integers) -> Iterator[tuple[str, str, Integers | slice]]:
    """Yield each dimension and segment, with the positions of its rows once they are in `order`."""
    yield "all", "all", slice(None)
    for dimension, column in _COLUMNS.items():
        coded = rows[column].combine_chunks().dictionary_encode()
        # NumPy sorts small integers in linear time.
        codes = coded.indices.to_numpy().astype(np.min_scalar_type(len(coded.dictionary)))[order]
        parts = np.split(np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1])
        for segment, members in zip(coded.dictionary.to_pylist(), parts, strict=True):
            yield dimension, str(segment), members


def _of_segment(pds: Floats, outcome: Flags) -> tuple[float, ...]:
    """The four tests of one segment, whose `pds` are sorted."""
    log_odds = np.log(pds / (1 - pds))
    bins = np.round(log_odds * _BINS_IN_UNIT)
    starts = np.flatnonzero(np.diff(bins, prepend=-np.inf))
    trials = np.diff(starts, append=len(pds)).astype(np.float64)
    events = np.add.reduceat(outcome, starts, dtype=np.float64)
    return (
        *sorted_auc(pds[outcome], pds[~outcome]),
        calibration_slope(np.add.reduceat(log_odds, starts) / trials, events, trials),
        jeffreys(events.sum(), len(pds), float(pds.mean())),
    )


def calibration_slope(log_odds: Floats, events: Floats, trials: Floats) -> float:
    """The slope of a logit of the outcomes on the predicted log-odds, which ideally is 1.

    It is NaN when one cut separates the outcomes, for then the slope is infinite.
    """
    bad, good = log_odds[events > 0], log_odds[events < trials]
    if not (len(bad) and len(good) and bad.min() < good.max() and good.min() < bad.max()):
        return np.nan
    design = Design.of(np.column_stack([np.ones(len(log_odds)), log_odds - log_odds.mean()]))
    try:
        return float(maximise(Binomial(design, events, trials)).coefficients[1])
    except NotEstimableError:
        return np.nan


def jeffreys(defaults: float, firm_years: float, mean_pd: float) -> float:
    """The posterior probability that the true default rate is at most the mean PD."""
    return float(betainc(defaults + 0.5, firm_years - defaults + 0.5, mean_pd))
