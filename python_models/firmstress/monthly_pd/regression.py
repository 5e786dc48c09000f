"""A probit or logit with standard errors clustered by firm."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse
from scipy.special import expit, ndtr, xlogy

from firmstress.estimators import links
from firmstress.estimators.binomial import Binomial, Fit, maximise, solve_positive
from firmstress.estimators.design import Design
from firmstress.warehouse.frames import Floats, Integers

LINKS = {"probit": links.probit, "logit": links.logit}
PROBABILITIES = {"probit": ndtr, "logit": expit}
# A large sample starts from the fit to about this many of its rows, which saves most passes.
_WARM_UP_ROWS = 50_000


@dataclass(frozen=True)
class Regression:
    fit: Fit
    covariance: Floats

    @classmethod
    def of(cls, likelihood: Binomial, firms: Integers, ridge: Floats) -> Self:
        fit = maximise(likelihood, ridge=ridge, start=_warm_start(likelihood), tolerance=1e-10)
        sums = sums_by_firm(likelihood, fit.coefficients, firms)
        bread = solve_positive(fit.information + np.diag(ridge), np.eye(likelihood.size))
        rows, groups = len(firms), np.count_nonzero(np.bincount(firms))
        correction = groups / (groups - 1) * (rows - 1) / (rows - likelihood.size)
        return cls(fit, correction * bread @ sums.T @ sums @ bread)

    @property
    def std_errors(self) -> Floats:
        return np.asarray(np.sqrt(np.diag(self.covariance)))


def sums_by_firm(likelihood: Binomial, coefficients: Floats, firms: Integers) -> Floats:
    """Sum the log-likelihood's gradient within each firm, for clustered standard errors."""
    sums = np.zeros((firms.max() + 1, likelihood.size))
    for rows, chunk in likelihood.design:
        _, slope, _ = likelihood.terms(rows, chunk @ coefficients)
        own = firms[rows]
        first, count = own.min(), len(own)
        by_firm = sparse.csc_array((slope, own - first, np.arange(count + 1)))
        sums[first : own.max() + 1] += by_firm @ chunk
    return sums


def pseudo_r_squared(log_likelihood: float, outcome: Floats) -> float:
    """McFadden's pseudo R-squared of a fit with this log-likelihood."""
    rate = outcome.mean()
    return float(
        1 - log_likelihood / len(outcome) / (xlogy(rate, rate) + xlogy(1 - rate, 1 - rate))
    )


def _warm_start(likelihood: Binomial) -> Floats | None:
    stride = likelihood.design.rows // _WARM_UP_ROWS
    if stride < 3:
        return None
    parts = [
        (chunk[::stride].copy(), likelihood.events[r][::stride]) for r, chunk in likelihood.design
    ]
    matrix, events = (np.concatenate(each) for each in zip(*parts, strict=True))
    sample = Binomial(Design.of(matrix), events, link=likelihood.link)
    return maximise(sample, ridge=np.full(sample.size, 0.01), tolerance=0.01).coefficients
