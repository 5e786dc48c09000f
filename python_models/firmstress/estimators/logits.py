"""Logit 1 to 3, Lasso and Ridge from Table 4 of Cuesta-Mora and Gómez (2025)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
from pydantic import BaseModel
from scipy.special import logit

from firmstress.estimators.binomial import Fit, maximise
from firmstress.estimators.learning import Candidate, Examples, Purpose
from firmstress.estimators.polynomial import PolynomialLogit
from firmstress.warehouse.frames import Floats

# The precision of a normal prior on each slope. It is negligible beside a panel's likelihood, but
# keeps the fit finite when a term separates the outcomes or two terms coincide.
FAINT_PRIOR = 1.0
# In log-likelihood, where a difference of 2 is the least that a test could tell.
_TOLERANCE = 1e-3
# A large panel starts from the fit to about this many of its rows, which saves most passes.
_WARM_UP_ROWS = 20_000

_SMALL_PENALTIES = np.r_[np.arange(10) * 1e-5, np.arange(1, 10, 2) * 1e-4, np.arange(1, 1001) / 1e3]
_PAPER_PENALTIES = {
    "lasso": _SMALL_PENALTIES,
    "ridge": np.r_[_SMALL_PENALTIES, np.arange(3, 201) / 2],
}
_QUICK_PENALTIES = {
    "lasso": np.array([1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.03, 1]),
    "ridge": np.array([1e-5, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 10, 100]),
}


class Polynomial(BaseModel, frozen=True):
    """A fitted logit on columns and on products of pairs of them."""

    kind: Literal["polynomial"] = "polynomial"
    intercept: float
    slopes: list[float]
    # (column, column, coefficient)
    products: list[tuple[int, int, float]] = []

    def log_odds(self, matrix: Floats) -> Floats:
        form = self._form()
        paired = matrix.T[: len(form)]
        products = np.einsum("ij,ij->j", form @ paired, paired)
        return np.asarray(self.intercept + matrix @ np.array(self.slopes) + products)

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds, as Shapley values against the median firm.

        A product is shared equally by its factors.
        """
        form, parts = self._form(), matrix * self.slopes
        paired = matrix[:, : len(form)]
        parts[:, : len(form)] += paired * (paired @ (form + form.T) / 2)
        return parts

    def _form(self) -> Floats:
        """The products' coefficients as a square matrix, up to the last column that has any."""
        size = 1 + max((max(each[:2]) for each in self.products), default=-1)
        form = np.zeros((size, size))
        for first, second, coefficient in self.products:
            form[first, second] = coefficient
        return form


class Kinked(BaseModel, frozen=True):
    """A linear score whose first columns have a slope of their own below zero, the median."""

    kind: Literal["kinked"] = "kinked"
    intercept: float
    above: list[float]
    below: list[float]

    def log_odds(self, matrix: Floats) -> Floats:
        count = len(self.below)
        kinks = np.minimum(matrix[:, :count], 0) @ np.subtract(self.below, self.above[:count])
        return np.asarray(self.intercept + matrix @ np.array(self.above) + kinks)

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds, against the median firm."""
        return matrix * np.where(matrix < 0, self.below + self.above[len(self.below) :], self.above)


@dataclass(frozen=True)
class LogitLearner:
    terms: Literal["linear", "squares", "interactions"]
    penalty: Literal["lasso", "ridge"] | None = None

    def candidates(self, purpose: Purpose) -> list[Candidate]:
        if self.penalty is None:
            return [{}]
        grid = (_PAPER_PENALTIES if purpose.is_exhaustive else _QUICK_PENALTIES)[self.penalty]
        return [{"lambda": round(float(size), 5)} for size in grid[::-1]]

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[Polynomial]:
        pairs = self._pairs(examples)
        likelihood = PolynomialLogit(examples.matrix, pairs, examples.outcome)
        sizes = [candidate.get("lambda", 0) for candidate in candidates]
        width = examples.matrix.shape[1]
        for fit in penalised_path(likelihood, self.penalty, sizes):
            intercept, *slopes = fit.coefficients.tolist()
            products = [(*pair, b) for pair, b in zip(pairs, slopes[width:], strict=True) if b]
            yield Polynomial(intercept=intercept, slopes=slopes[:width], products=products)

    def _pairs(self, examples: Examples) -> list[tuple[int, int]]:
        continuous = {
            at: name
            for at, (name, scaling) in enumerate(examples.features.scalings.items())
            if not scaling.is_binary
        }
        squares = [(at, at) for at in continuous if self.terms != "linear"]
        # Only Table 3's indicators interact. With further features, the terms would double.
        paired = [at for at, name in continuous.items() if "paper" in examples.about[name].families]
        return squares + (list(combinations(paired, 2)) if self.terms == "interactions" else [])


def penalised_path(
    likelihood: PolynomialLogit, penalty: str | None = None, sizes: Sequence[float] = (0,)
) -> Iterator[Fit]:
    """Yield a logit's fit at each size of penalty, each started from the last.

    Sizes are on glmnet's scale: they penalise the mean loss, and coefficients of standardised
    columns.
    """
    is_slope = np.arange(likelihood.size) > 0
    deviations = likelihood.deviations() if penalty else np.zeros(likelihood.size)
    fit = likelihood.at(_start(likelihood, penalty, sizes[0]))
    for size in sizes:
        strength = size * len(likelihood.outcome)
        fit = maximise(
            likelihood,
            ridge=FAINT_PRIOR * is_slope + (strength * deviations**2 if penalty == "ridge" else 0),
            lasso=strength * deviations if penalty == "lasso" else None,
            start=fit,
            tolerance=_TOLERANCE,
        )
        yield fit


def _start(likelihood: PolynomialLogit, penalty: str | None, size: float) -> Floats:
    stride = len(likelihood.outcome) // _WARM_UP_ROWS
    outcome = likelihood.outcome[:: max(stride, 1)]
    if stride < 4 or min(outcome.sum(), (1 - outcome).sum()) < likelihood.size:
        return np.where(np.arange(likelihood.size) > 0, 0, logit(likelihood.outcome.mean()))
    few = PolynomialLogit(np.asfortranarray(likelihood.matrix[::stride]), likelihood.pairs, outcome)
    fit = next(penalised_path(few, penalty, [size]))
    likelihood.borrow(stride * fit.information)
    return fit.coefficients
