"""Lays out a matrix as XGBoost fits and scores it fastest."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from firmstress.estimators.sampling import at_most
from firmstress.warehouse.frames import Floats, Integers

if TYPE_CHECKING:
    import xgboost

_ROWS_WORTH_SORTING, _ROWS_TO_JUDGE_COLUMNS = 60_000, 5000
_BINNED_ROWS, _QUANTILES_PER_BIN = 25_000, 8
# Fits run side by side. A job's own limit misses XGBoost if that is loaded after the job began.
THREADS = 1


def binned(
    matrix: Floats, outcome: Floats, bins: int, seed: int, weights: Floats | None = None
) -> "xgboost.QuantileDMatrix":
    """Bin the rows for XGBoost.

    On a large panel a sample sets the bins, which spares a pass over all rows. Its rows may
    also come back in another order, with their outcomes and weights.
    """
    import xgboost

    columns, sample = by_column(matrix), None
    if len(matrix) >= _ROWS_WORTH_SORTING:
        order = _alike_together(columns, outcome)
        columns, outcome = by_column(columns, order), outcome[order]
        weights = None if weights is None else weights[order]
    if len(matrix) >= 2 * _BINNED_ROWS:
        # At random, since every n-th row of a balanced panel may be of one year.
        chosen = at_most(np.arange(len(matrix)), _BINNED_ROWS, seed)
        # NumPy sorts ten times as fast as XGBoost sketches, so that gets only the quantiles.
        ranks = np.linspace(0, _BINNED_ROWS - 1, _QUANTILES_PER_BIN * bins).astype(np.intp)
        quantiles = np.sort(by_column(columns, chosen), axis=0)[ranks]
        sample = xgboost.QuantileDMatrix(quantiles, max_bin=bins, nthread=THREADS)
    # XGBoost reads a frame a third faster than an array. The models need not learn its names.
    frame = pd.DataFrame(columns, copy=False)
    data = xgboost.QuantileDMatrix(
        frame, outcome, weight=weights, max_bin=bins, nthread=THREADS, ref=sample
    )
    data.feature_names = data.feature_types = None
    return data


def _alike_together(matrix: Floats, outcome: Floats) -> Integers:
    """An order in which neighbours take like turns in a tree, which the processor then foresees.

    It goes by the outcome, and then by the sides of their means that the strongest columns are on.
    """
    stride = len(matrix) // _ROWS_TO_JUDGE_COLUMNS + 1
    few, outcomes = matrix[::stride], outcome[::stride]
    strength = np.abs((outcomes - outcomes.mean()) @ few) / (few.std(axis=0) + 1e-9)
    # NumPy sorts small integers in linear time.
    key = outcome.astype(np.uint16)
    for column in np.argsort(-strength, kind="stable")[:15]:
        key = 2 * key + (matrix[:, column] > few[:, column].mean())
    return key.argsort(kind="stable")


def by_column(matrix: Floats, rows: Integers | None = None) -> np.ndarray:
    """The matrix, or some of its `rows`, in single precision with each column in one piece."""
    if rows is None:
        return np.asfortranarray(_with_a_column(matrix), np.float32)
    return np.array([each.take(rows) for each in _with_a_column(matrix).T], np.float32).T


def filled(matrix: Floats) -> np.ndarray:
    """The matrix as XGBoost scores it, in rows of single precision."""
    return np.ascontiguousarray(_with_a_column(matrix), dtype=np.float32)


def _with_a_column(matrix: Floats) -> Floats:
    return matrix if matrix.shape[1] else np.zeros((len(matrix), 1))
