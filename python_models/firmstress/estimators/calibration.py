"""Turns scores into probabilities."""

from itertools import product
from typing import Self

import numpy as np
import scipy
from pydantic import BaseModel
from scipy.special import expit, logit, softmax

from firmstress.estimators.binomial import Binomial, Fit, maximise
from firmstress.estimators.design import Design
from firmstress.estimators.links import logistic
from firmstress.warehouse.frames import Floats, Integers

# No sample can show a PD of exactly 0 or 1, and the log score of one is infinite.
_SMALLEST_PD = 1e-9
# The precision of a faint prior, which keeps the slope finite under separation.
_SLOPE_PRIOR = 0.01
# Standard deviations of the slope's change in a year, as shares of it. A drift lasts, and a blip
# is gone the next year. Without blips, one odd last year would set a large panel's slope.
_DRIFTS = (0, 0.025, 0.05, 0.1)
_BLIPS = (0.01, 0.1)
# In log-odds. Bins this narrow hardly move a slope, and a large panel fills few more of them.
_BIN_WIDTH = 0.1


class Calibration(BaseModel, frozen=True):
    """A straight line from a model's scores to log-odds of default."""

    intercept: float
    slope: float

    @classmethod
    def learn(cls, score: Floats, outcome: Floats, years: Integers) -> Self:
        """Fit the line that has the slope of the latest years, and the mean PD of all years.

        With one year this is Platt scaling.
        """
        design = Design.of(np.column_stack([np.ones(len(score)), score]))
        intercept, slope = maximise(
            Binomial(design, outcome), ridge=np.array([0, _SLOPE_PRIOR])
        ).coefficients
        if slope > 0 and np.ptp(years) > 0:
            pooled = intercept + slope * score
            slope *= _lasting_slope(pooled, outcome, years, _SLOPE_PRIOR * slope**2)
            intercept = shift_to_rate(slope * score, outcome.mean())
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
    return float(
        scipy.optimize.brentq(lambda shift: logistic(log_odds + shift).mean() - rate, -reach, reach)
    )


def _lasting_slope(log_odds: Floats, outcome: Floats, years: Integers, prior: float) -> float:
    """The slope of the outcomes on `log_odds` to expect after the last of the `years`.

    Each year has a level of its own, since a score that misjudges whole years would otherwise look
    weak among firms too. The slope follows a random walk. The fits for each size of its steps, none
    included, are averaged by their marginal likelihood, in Laplace's approximation.
    """
    centre = np.average(log_odds, weights=probability(log_odds) * probability(-log_odds))
    ages, year_of = np.unique(years.max() - years, return_inverse=True)
    count = len(ages)
    cells = np.round(log_odds / _BIN_WIDTH).astype(np.int64) * count + year_of
    cells, cell_of, trials = np.unique(cells, return_inverse=True, return_counts=True)
    score = np.bincount(cell_of, log_odds) / trials - centre
    in_year = np.eye(count)[cells % count]
    columns = [np.ones(len(cells)), score, in_year, in_year * score[:, np.newaxis]]
    events = np.bincount(cell_of, outcome).astype(np.float64)
    likelihood = Binomial(Design.of(np.column_stack(columns)), events, 1.0 * trials)

    slopes, evidence = [], []
    start: Fit | Floats = np.r_[centre, 1, np.zeros(2 * count)]
    for drift, blip in product(_DRIFTS, _BLIPS):
        # The walk runs back from the last year, so the common slope is that year's, less its blip.
        covariance = drift**2 * np.minimum.outer(ages, ages) + blip**2 * np.eye(count)
        # The levels have a unit normal prior, which keeps a year without defaults finite.
        ridge = scipy.linalg.block_diag(0, prior, np.eye(count), scipy.linalg.inv(covariance))
        start = fit = maximise(likelihood, ridge=ridge, start=start, tolerance=1e-6)
        penalty = fit.coefficients @ ridge @ fit.coefficients
        spread = np.linalg.slogdet(covariance)[1] + np.linalg.slogdet(fit.information + ridge)[1]
        slopes.append(fit.coefficients[1])
        evidence.append(fit.log_likelihood - (penalty + spread) / 2)
    return float(softmax(evidence) @ slopes)
