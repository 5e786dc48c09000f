"""The thresholded Lasso of Zhou (2010), as in appendix A of Christoffersen, Matin and Mølgaard."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from firmstress.estimators.binomial import Fit, solve_positive
from firmstress.estimators.lasso import solve_lasso
from firmstress.warehouse.frames import Flags, Floats

_PENALTIES = np.geomspace(1, 1e-3, 20)
# A column repeats others if they leave at most this share of its sum of squares unexplained.
_ROUNDING = 2e-6


@dataclass(frozen=True)
class _Quadratic:
    """A log-likelihood near its maximum, up to a constant: target'b - b'(curvature)b / 2."""

    curvature: Floats
    target: Floats

    def loss(self, coefficients: Floats) -> float:
        return float(coefficients @ self.curvature @ coefficients / 2 - self.target @ coefficients)

    def lasso_path(self, penalties: Sequence[Floats]) -> list[Floats]:
        path: list[Floats] = [np.zeros(len(self.target))]
        for penalty in penalties:
            path.append(solve_lasso(self.curvature, self.target, penalty, path[-1]))
        return path[1:]

    def refit(self, is_kept: Flags) -> Floats:
        coefficients = np.zeros(len(self.target))
        block = self.curvature.compress(is_kept, axis=0).compress(is_kept, axis=1)
        coefficients[is_kept] = solve_positive(block, self.target[is_kept])
        return coefficients


def thresholded_lasso(folds: Sequence[Fit], prior: Floats, deviations: Floats) -> Flags:
    """Choose which columns to keep, by cross-validating a Lasso and then a threshold on it.

    A column with no deviation is always kept. Each fold's likelihood is taken at the whole sample's
    maximum and treated as quadratic, so that both cross-validations need no further pass over the
    rows.
    """
    held_out = [_Quadratic(f.information, f.score + f.information @ f.coefficients) for f in folds]
    whole = _Quadratic(
        np.sum([each.curvature for each in held_out], axis=0) + np.diag(prior),
        np.sum([each.target for each in held_out], axis=0),
    )
    training = [
        _Quadratic(whole.curvature - q.curvature, whole.target - q.target) for q in held_out
    ]

    def best(solutions: Callable[[_Quadratic], list[Floats]]) -> int:
        losses = [
            [fold.loss(each) for each in solutions(rest)]
            for rest, fold in zip(training, held_out, strict=True)
        ]
        return int(np.argmin(np.sum(losses, axis=0)))

    is_free = deviations == 0
    if is_free.all():
        return np.asarray(is_free)
    slope = whole.target - whole.curvature @ whole.refit(is_free)
    largest = (np.abs(slope)[~is_free] / deviations[~is_free]).max()
    penalties = [largest * share * deviations for share in _PENALTIES]
    chosen = best(lambda rest: rest.lasso_path(penalties))
    sizes = np.abs(whole.lasso_path(penalties[: chosen + 1])[-1]) * deviations
    subsets = [is_free | (sizes > threshold) for threshold in np.unique(sizes)[::-1]]
    return np.asarray(subsets[best(lambda rest: [rest.refit(each) for each in subsets])])


def without_repeats(is_kept: Flags, is_free: Flags, products: Floats) -> Flags:
    """Drop each kept column that is a linear function of the free ones and of those before it.

    The Lasso cannot choose among such columns, and each would show a part of their effect.
    `products` has the weighted sums of the columns' products.
    """
    is_left, unexplained = is_kept.copy(), products.copy()
    for at in np.r_[np.flatnonzero(is_free), np.flatnonzero(is_kept & ~is_free)]:
        if unexplained[at, at] > _ROUNDING * products[at, at]:
            unexplained -= np.outer(unexplained[at], unexplained[at]) / unexplained[at, at]
        elif not is_free[at]:
            is_left[at] = False
    return is_left
