"""Random samples for fits that only serve to compare or to check.

Their cost need not grow with the panel.
"""

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Floats, Integers

ENOUGH_ROWS = 100_000
_ENOUGH_DEFAULTS = 5000
_MOST_BACKTEST_ROWS = 500_000


def at_most(positions: Integers, count: int, seed: int) -> Integers:
    """A random choice of at most `count` of the `positions`, in the order given."""
    if len(positions) <= count:
        return positions
    return positions[np.sort(np.random.default_rng(seed).choice(len(positions), count, False))]


def enough_rows(outcome: Floats, fewest: int | None = None) -> int:
    """How many rows a sample needs, which is more when one outcome is rare.

    With far fewer rows, trees pick leaves that are too small.
    """
    rarer = min(outcome.sum(), len(outcome) - outcome.sum())
    return max(fewest or ENOUGH_ROWS, int(_ENOUGH_DEFAULTS * len(outcome) / max(rarer, 1)))


def backtest_window(
    panel: pd.DataFrame, is_known: pd.Series, seed: int, enough: int | None = None
) -> pd.DataFrame:
    """The rows that a backtest fits on: the known ones, or a random sample if they are many.

    `panel` must be sorted, for the same rows to be drawn on every run.
    """
    count = min(enough or _MOST_BACKTEST_ROWS, _MOST_BACKTEST_ROWS)
    return panel.iloc[at_most(np.flatnonzero(is_known), count, seed)]
