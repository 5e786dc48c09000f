"""The Lasso step of a Newton iteration, solved exactly from the information matrix.

Coordinate descent, as in glmnet and scikit-learn, crawls on products of correlated ratios. An
active set needs only a few small solves when it starts from the last solution.
"""

import numpy as np
import scipy

from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats

_MOST_CHANGES = 5000


def solve_lasso(curvature: Floats, target: Floats, penalty: Floats, start: Floats) -> Floats:
    """Minimise b'(curvature)b / 2 - target'b + penalty'|b|, for a positive definite curvature."""
    solution = start.copy()
    is_free = penalty == 0
    signs = np.sign(solution)
    for _ in range(_MOST_CHANGES):
        active = np.flatnonzero((signs != 0) | is_free)
        goal = np.zeros_like(solution)
        if len(active):
            block = curvature.take(active, axis=0).take(active, axis=1)
            right = (target - penalty * signs)[active]
            _, goal[active], failure = scipy.linalg.lapack.dposv(block, right)
            if failure:
                break
        flips = (goal * signs < 0) & ~is_free
        if flips.any():
            # Go as far as the first coefficient that reaches zero, and drop it.
            reach = np.full(len(solution), np.inf)
            reach[flips] = solution[flips] / (solution[flips] - goal[flips])
            solution += reach.min() * (goal - solution)
            is_dropped = reach == reach.min()
            solution[is_dropped] = signs[is_dropped] = 0
            continue
        solution = goal
        slope = target - curvature @ solution
        enters = (signs == 0) & ~is_free & (np.abs(slope) > penalty * (1 + 1e-7))
        if not enters.any():
            return solution
        signs[enters] = np.sign(slope[enters])
    raise NotEstimableError("The Lasso did not converge. Supply more firm-years with outcomes.")
