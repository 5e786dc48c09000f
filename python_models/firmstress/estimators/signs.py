"""Estimation in which some coefficients may take only one sign.

A sign of 1 keeps a coefficient at or above zero, -1 at or below it, and 0 leaves it free.
"""

import numpy as np
import scipy

from firmstress.estimators.binomial import Likelihood
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats

_MOST_STEPS = 200
_SHORTEST_STEP = 2.0**-40
_NO_FIT = "The fit did not converge. Supply more firm-years with outcomes."


def signed_least_squares(design: Floats, target: Floats, signs: Floats) -> Floats:
    """The least-squares coefficients among those that have the given signs."""
    bounds = np.where(signs > 0, 0, -np.inf), np.where(signs < 0, 0, np.inf)
    found = scipy.optimize.lsq_linear(
        design, target, bounds, method="bvls", max_iter=50 * len(signs)
    )
    return np.asarray(np.clip(found.x, *bounds))


def maximise_signed(
    likelihood: Likelihood, ridge: Floats, signs: Floats, start: Floats, tolerance: float
) -> Floats:
    """Maximise log-likelihood - b'(ridge)b / 2 by Newton's method, from a start with the signs."""
    fit = likelihood.at(start)
    for _ in range(_MOST_STEPS):
        now = fit.coefficients
        curvature, slope = fit.information + ridge, fit.score - ridge @ now
        try:
            root = scipy.linalg.cholesky(curvature)
        except (scipy.linalg.LinAlgError, ValueError):
            raise NotEstimableError(_NO_FIT) from None
        target = root @ now + scipy.linalg.solve_triangular(root, slope, trans="T")
        step = signed_least_squares(root, target, signs) - now
        # Below this, rounding in a sum over millions of rows hides any gain.
        least_gain = max(tolerance, 1e-13 * abs(fit.log_likelihood))
        if slope @ step - step @ curvature @ step / 2 < least_gain:
            return now
        length, objective = 1.0, fit.log_likelihood - now @ ridge @ now / 2
        while length > _SHORTEST_STEP:
            trial = now + length * step
            fit = likelihood.at(trial)
            if fit.log_likelihood - trial @ ridge @ trial / 2 >= objective:
                break
            length /= 4
        else:
            break
    raise NotEstimableError(_NO_FIT)
