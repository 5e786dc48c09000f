"""Penalised binomial regression by Newton's method, which every logit, probit and GAM shares."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import scipy

from firmstress.estimators import links
from firmstress.estimators.design import Design
from firmstress.estimators.lasso import solve_lasso
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats

# In log-likelihood, where a difference of 2 is the least that a test could tell.
ROUGH_TOLERANCE = 1e-2
_MOST_STEPS = 200
_SHORTEST_STEP = 2.0**-40


@dataclass(frozen=True)
class Fit:
    """The log-likelihood and its derivatives at `coefficients`, without any penalty."""

    coefficients: Floats
    log_likelihood: float
    score: Floats
    information: Floats


class Likelihood(Protocol):
    @property
    def size(self) -> int: ...

    def at(self, coefficients: Floats) -> Fit: ...


@dataclass(frozen=True)
class Binomial:
    """The likelihood of a binomial regression under `link`.

    A design in single precision halves its cost. That needs a prior on every slope, and a tolerance
    of no less than `ROUGH_TOLERANCE`.
    """

    design: Design
    events: Floats
    trials: Floats | None = None
    link: links.Link = links.logit

    @property
    def size(self) -> int:
        return self.design.columns

    def terms(self, rows: slice, predictor: Floats) -> tuple[Floats, Floats, Floats]:
        """Each row's log-likelihood, score and information at its `predictor`."""
        events = self.events[rows]
        trials = 1 if self.trials is None else self.trials[rows]
        return self.link(predictor, events, trials - events)

    def at(self, coefficients: Floats) -> Fit:
        total, score, information = 0.0, np.zeros(self.size), np.zeros((self.size, self.size))
        for rows, chunk in self.design:
            predictor = chunk @ coefficients.astype(chunk.dtype)
            log_likelihood, slope, weight = self.terms(rows, predictor.astype(np.float64))
            total += log_likelihood.sum()
            score += slope.astype(chunk.dtype) @ chunk
            weighted = chunk * np.sqrt(weight, dtype=chunk.dtype)[:, np.newaxis]
            information += weighted.T @ weighted
        return Fit(coefficients, total, score, information)


def maximise(
    likelihood: Likelihood,
    *,
    ridge: Floats | None = None,
    lasso: Floats | None = None,
    start: Fit | Floats | None = None,
    tolerance: float = 1e-8,
) -> Fit:
    """Maximise log-likelihood - b'(ridge)b / 2 - lasso'|b|, to within `tolerance` of the optimum.

    `ridge` is a matrix or its diagonal. A `Fit` of the same likelihood as `start` saves a pass.
    """
    none = np.zeros(likelihood.size)
    quadratic = np.diag(none) if ridge is None else ridge if ridge.ndim == 2 else np.diag(ridge)
    absolute = none if lasso is None else lasso

    def penalty(coefficients: Floats) -> float:
        return float(coefficients @ quadratic @ coefficients / 2 + absolute @ np.abs(coefficients))

    fit = start if isinstance(start, Fit) else likelihood.at(none if start is None else start)
    for _ in range(_MOST_STEPS):
        now = fit.coefficients
        curvature, slope = fit.information + quadratic, fit.score - quadratic @ now
        step = (
            solve_lasso(curvature, slope + curvature @ now, absolute, now) - now
            if absolute.any()
            else solve_positive(curvature, slope)
        )
        expected_gain = (
            fit.score @ step - step @ fit.information @ step / 2 - penalty(now + step)
        ) + penalty(now)
        # Below this, rounding in a sum over millions of rows hides any gain.
        if expected_gain < max(tolerance, 1e-13 * abs(fit.log_likelihood)):
            return fit
        length, objective = 1.0, fit.log_likelihood - penalty(now)
        while length > _SHORTEST_STEP:
            fit = likelihood.at(now + length * step)
            if fit.log_likelihood - penalty(fit.coefficients) >= objective:
                break
            length /= 4
        else:
            break
    raise NotEstimableError("The fit did not converge. Supply more firm-years with outcomes.")


def solve_positive(matrix: Floats, right: Floats) -> Floats:
    """Solve a positive definite system, or raise `NotEstimableError` if it is not one."""
    if not right.size:
        return np.zeros(right.shape)
    # The checks around SciPy's `cho_solve` take longer than a small system does.
    _, solution, failure = scipy.linalg.lapack.dposv(matrix, right)
    if failure or not (np.isfinite(solution).all() and np.isfinite(matrix).all()):
        raise NotEstimableError(
            "The fit has no unique solution, since some terms coincide or split the outcomes "
            "perfectly. Supply more firm-years with outcomes."
        )
    return np.asarray(solution)
