"""Turns scores into probabilities."""

from typing import Self

import numpy as np
from pydantic import BaseModel
from scipy.optimize import brentq
from scipy.special import expit, logit

from firmstress.estimators.binomial import Binomial, maximise
from firmstress.estimators.design import Design
from firmstress.warehouse.frames import Floats

# No sample can show a PD of exactly 0 or 1, and the log score of one is infinite.
_SMALLEST_PD = 1e-9


class Calibration(BaseModel, frozen=True):
    intercept: float
    slope: float

    @classmethod
    def learn(cls, score: Floats, outcome: Floats) -> Self:
        """Fit the map from scores to log-odds by Platt scaling.

        A faint prior keeps the slope finite under separation.
        """
        design = Design.of(np.column_stack([np.ones(len(score)), score]))
        intercept, slope = maximise(
            Binomial(design, outcome), ridge=np.array([0, 0.01])
        ).coefficients
        if slope > 0:
            return cls(intercept=intercept, slope=slope)
        # Scores with no skill give every firm the default rate, never a reversed ranking.
        return cls(intercept=logit(outcome.mean()), slope=0)

    def log_odds(self, score: Floats) -> Floats:
        return self.intercept + self.slope * score


def probability(log_odds: Floats) -> Floats:
    return np.asarray(np.clip(expit(log_odds), _SMALLEST_PD, 1 - _SMALLEST_PD))


def shift_to_rate(log_odds: Floats, rate: float) -> float:
    """What to add to every log-odds, so that the mean PD is `rate`."""
    reach = np.abs(log_odds).max() + 50
    return float(brentq(lambda shift: expit(log_odds + shift).mean() - rate, -reach, reach))
