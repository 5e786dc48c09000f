"""How each firm's distance from its industry's mean moves, as an autoregression.

This is equation 3 of Chan-Lau and others (2017).
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from firmstress.estimators.scad import scad_autoregressions
from firmstress.warehouse.frames import Floats

ORDER = 3
_WINDOW_YEARS = 2
# A firm's own variance counts as if this many more of its errors were of the usual size.
_SHRINKAGE = 3


@dataclass(frozen=True)
class Distances:
    """Each firm's autoregression of its distance from its industry's mean, for one factor."""

    constant: Floats
    lags: Floats
    deviation: Floats
    # Every firm's past errors by step, in units of its own deviation.
    errors: Floats

    @classmethod
    def fit(cls, history: Floats, steps_per_year: int) -> Self:
        """Fit each firm's autoregression to `history`, which is by firm and step.

        A firm without a whole, stable window of its own shares one first-order autoregression with
        all others, as do all firms on annual steps.
        """
        now, last = history[:, 1:], history[:, :-1]
        is_pair = np.isfinite(now + last)
        spread = last[is_pair] @ last[is_pair]
        persistence = np.clip(now[is_pair] @ last[is_pair] / spread, 0, 1) if spread else 1
        errors = now - persistence * last
        squares, counts = np.nansum(errors**2, axis=1), is_pair.sum(axis=1)
        usual = np.median(squares[counts > 0] / counts[counts > 0]) if counts.any() else 0
        deviation = np.sqrt((squares + _SHRINKAGE * usual) / (counts + _SHRINKAGE))
        errors = errors / np.maximum(deviation, 1e-12)[:, np.newaxis]
        constant, lags = np.zeros(len(history)), np.zeros((len(history), ORDER))
        lags[:, 0] = persistence

        window = _WINDOW_YEARS * steps_per_year
        if history.shape[1] >= window > 4 * ORDER:
            whole = np.flatnonzero(np.isfinite(history[:, -window:]).all(axis=1))
            own = scad_autoregressions(history[whole, -window:], ORDER)
            is_stable = _is_stable(own[1])
            for pooled, fitted in zip((constant, lags, deviation), own, strict=True):
                pooled[whole[is_stable]] = fitted[is_stable]
        return cls(constant, lags, deviation, errors)


def _is_stable(lags: Floats) -> np.ndarray:
    companion = np.tile(np.eye(ORDER, k=-1), (len(lags), 1, 1))
    companion[:, 0] = np.nan_to_num(lags, nan=2)
    return np.asarray(np.abs(np.linalg.eigvals(companion)).max(axis=1, initial=0) < 1)
