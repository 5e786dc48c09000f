"""How an industry's mean of a risk factor follows the macro variables.

This is equation 2 of Chan-Lau and others (2017).
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from firmstress.estimators.signs import signed_least_squares
from firmstress.warehouse.frames import Floats

_SPARE_PERIODS = 7
# The periods of data that the prior is worth when the variables explain nothing.
_PRIOR_PERIODS = 4


@dataclass(frozen=True)
class FactorEquation:
    """How an industry's mean of one risk factor follows the macro variables.

    mean = its start + slopes'(how far each variable has moved since) + a shock that fades.

    A variable's effect lasts until the variable returns. If it faded too, a rebound would be added
    to a mean that had already recovered.
    """

    slopes: Floats
    # The share of a shock that is left after one step.
    persistence: float
    residuals: Floats

    @classmethod
    def fit(
        cls, levels: Floats, changes: Floats, first: int, steps: int, signs: Floats, prior: Floats
    ) -> Self | None:
        """Estimate slopes that have `signs` and lean to `prior`. None if the history is too short.

        `changes` has each step's macro values, which are known only as means over periods of
        `steps`, the first of which starts at `first`. So the equation is summed over each period.
        """
        starts = np.arange(first or steps, len(levels) - steps + 1, steps)
        moved = levels[starts + steps - 1] - levels[starts - 1]
        given = changes[starts[:, np.newaxis] + np.arange(steps)].sum(axis=1)
        is_whole = np.isfinite(moved + given.sum(axis=1))
        if is_whole.sum() < changes.shape[1] + _SPARE_PERIODS:
            return None
        slopes = _slopes(given[is_whole], moved[is_whole], signs, prior)
        return cls(slopes, *_shocks(np.diff(levels, prepend=np.nan) - changes @ slopes))


def _slopes(given: Floats, moved: Floats, signs: Floats, prior: Floats) -> Floats:
    """Regress with a constant and a normal prior, which counts for less the better the fit."""
    given, moved = given - given.mean(axis=0), moved - moved.mean()
    varies = given.std(axis=0) > 1e-12
    slopes = prior.copy()
    if varies.any():
        units = given.std(axis=0)[varies]
        design = given[:, varies] / units
        errors = moved - design @ np.linalg.lstsq(design, moved)[0]
        unexplained = errors.var(ddof=len(units)) / (moved.var() or 1)
        weight = np.sqrt(_PRIOR_PERIODS * unexplained)
        scaled = signed_least_squares(
            np.vstack([design, weight * np.eye(len(units))]),
            np.r_[moved, weight * prior[varies] * units],
            signs[varies],
        )
        slopes[varies] = scaled / units
    return slopes


def _shocks(unexplained: Floats) -> tuple[float, Floats]:
    """The persistence and residuals of an autoregression of the gap that the variables leave."""
    is_known = np.isfinite(unexplained)
    # The steps known so far, and the gap, both as they stand before each step.
    time, gap = (np.r_[0, np.nancumsum(each)[:-1]] for each in (is_known, unexplained))
    drift, opening = np.polyfit(time[is_known], gap[is_known], 1)
    gap, unexplained = gap - opening - drift * time, unexplained - drift
    pull = gap[is_known] @ unexplained[is_known] / (gap[is_known] @ gap[is_known] or 1)
    # A gap that neither explodes nor swings from side to side.
    pull = np.clip(pull, -1, 0)
    return 1 + float(pull), unexplained - pull * gap
