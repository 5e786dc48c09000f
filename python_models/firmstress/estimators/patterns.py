"""A linear score with coefficients of its own for each pattern of missing values."""

from typing import Literal

import numpy as np
from pydantic import BaseModel

from firmstress.warehouse.frames import Floats, Integers


class ByPattern(BaseModel, frozen=True):
    """A linear score that reads only the values that a row has, so nothing is imputed.

    Its matrix holds the values, and then as many flags of missing ones. Read as binary digits,
    lowest first, the flags give the position of the row's coefficients.
    """

    kind: Literal["by_pattern"] = "by_pattern"
    intercepts: list[float]
    slopes: list[list[float]]

    def log_odds(self, matrix: Floats) -> Floats:
        intercepts = np.array(self.intercepts)[_patterns(matrix)]
        return np.asarray(intercepts + self.contributions(matrix).sum(axis=1))

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds, against a median row of its pattern."""
        values, flags = np.hsplit(matrix, 2)
        return np.hstack([values * np.array(self.slopes)[_patterns(matrix)], 0 * flags])


def _patterns(matrix: Floats) -> Integers:
    flags = np.hsplit(matrix, 2)[1]
    return np.asarray(flags @ 2.0 ** np.arange(flags.shape[1]), np.int64)
