"""Equations 1 and 2: how the economy's factors and each industry's means follow macro variables."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from firmstress.frames import Floats

_SPARE_PERIODS = 5


@dataclass(frozen=True)
class FactorEquation:
    """change = constant + slopes'(macro changes) + pull x last level + residual, for one step."""

    constant: float
    slopes: Floats
    pull: float
    residuals: Floats

    @classmethod
    def fit(cls, levels: Floats, changes: Floats, first: int, steps: int) -> Self | None:
        """None when the history is too short.

        `changes` has each step's macro values, which are known only as means over periods of
        `steps`, the first of which starts at `first`. The equation is summed over each period. Its
        summed lags then hold the period's own errors, so the opening level is their instrument.
        """
        starts = np.arange(first or steps, len(levels) - steps + 1, steps)
        within = starts[:, np.newaxis] + np.arange(steps)
        opening = levels[starts - 1]
        moved = levels[starts + steps - 1] - opening
        given = np.column_stack([np.full(len(starts), steps), changes[within].sum(axis=1)])
        lags = levels[within - 1].sum(axis=1)
        is_whole = np.isfinite(moved + lags + given.sum(axis=1))
        if is_whole.sum() < given.shape[1] + 1 + _SPARE_PERIODS:
            return None

        known = np.column_stack([moved, lags, opening])[is_whole]
        by_given = np.linalg.lstsq(given[is_whole], known)[0]
        moved, lags, opening = (known - given[is_whole] @ by_given).T
        relevance = opening @ lags
        # A level that neither explodes nor swings from side to side.
        pull = np.clip(opening @ moved / relevance, -1, 0) if relevance > 1e-18 else -1
        constant, *slopes = by_given[:, 0] - pull * by_given[:, 1]
        last = np.r_[np.nan, levels[:-1]]
        residuals = levels - last - constant - changes @ slopes - pull * last
        return cls(constant, np.array(slopes), float(pull), residuals)
