"""Chooses a GAM's penalties by restricted maximum likelihood.

It applies the update of Wood and Fasiolo (2017) to each Newton step's quadratic.
"""

import numpy as np

from firmstress.estimators.binomial import (
    ROUGH_TOLERANCE,
    Fit,
    Likelihood,
    maximise,
    solve_positive,
)
from firmstress.warehouse.frames import Floats

_MOST_ROUNDS = 30
_MOST_UPDATES = 100
# At the upper end a spline is a straight line.
_RANGE = (1e-3, 1e8)


def maximise_smoothly(
    likelihood: Likelihood, prior: Floats, penalties: Floats, start: Floats
) -> tuple[Fit, Floats]:
    """Fit a GAM while choosing the strength of each of its penalties.

    Returns the fit and the diagonal of its whole penalty. `penalties` has a diagonal in each row.
    """
    strengths = np.full(len(penalties), 100.0)
    fit = likelihood.at(start)
    for _ in range(_MOST_ROUNDS):
        strengths = _update(fit, prior, penalties, strengths)
        ridge = prior + strengths @ penalties
        last, fit = fit, maximise(likelihood, ridge=ridge, start=fit, tolerance=ROUGH_TOLERANCE)
        if fit is last:
            break
    return fit, ridge


def _update(fit: Fit, prior: Floats, penalties: Floats, strengths: Floats) -> Floats:
    target = fit.score + fit.information @ fit.coefficients
    last = fit.coefficients
    for _ in range(_MOST_UPDATES):
        ridge = prior + strengths @ penalties
        covariance = solve_positive(fit.information + np.diag(ridge), np.eye(len(ridge)))
        coefficients = covariance @ target
        change = coefficients - last
        if last is not fit.coefficients and change @ fit.information @ change < 1e-4:
            break
        prior_variance = np.divide(1, ridge, out=np.zeros(len(ridge)), where=ridge > 0)
        learned = penalties @ np.maximum(prior_variance - np.diag(covariance), 0)
        strengths = np.clip(strengths * learned / (penalties @ coefficients**2 + 1e-300), *_RANGE)
        last = coefficients
    return strengths
