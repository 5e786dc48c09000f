"""The multiperiod logit, GAM and frailty model of Christoffersen, Matin and Mølgaard (2018)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal, Self

import numpy as np
import scipy
from pydantic import BaseModel
from scipy.special import logit

from firmstress.estimators.binomial import Binomial, Fit, maximise, solve_positive
from firmstress.estimators.design import Design
from firmstress.estimators.features import MACRO_PREFIX
from firmstress.estimators.frailty import Frailty, FrailtyEstimate
from firmstress.estimators.learning import FOLDS, Candidate, Examples, Purpose
from firmstress.estimators.logits import FAINT_PRIOR, penalised_path
from firmstress.estimators.polynomial import PolynomialLogit
from firmstress.estimators.selection import thresholded_lasso, without_repeats
from firmstress.estimators.smoothing import maximise_smoothly
from firmstress.estimators.splines import Smooth, Spline, fill_bases
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats

MIN_FRAILTY_YEARS = 5
# A large panel starts from the fit to about this many of its rows, which saves most passes.
_WARM_UP_ROWS = 100_000
_KEPT_BYTES = 250_000_000


class Basis(BaseModel, frozen=True):
    """The terms of an additive model: a constant, some columns as they are, and smooth terms."""

    linear: list[int]
    smooths: list[Smooth] = []

    @classmethod
    def learn(
        cls, examples: Examples, kept: Sequence[int], terms: Sequence[str], knots: tuple[int, int]
    ) -> Self:
        """Build the basis from the `kept` columns and the smooth `terms`.

        `knots` are for main effects and for each side of a product. A term whose covariate the data
        lacks is left out.
        """
        named = {word for term in terms for word in term.split()}
        at = {
            name: column
            for column, name in enumerate(examples.features.scalings)
            if name in named
            and len(np.unique(examples.matrix[:_WARM_UP_ROWS, column])) >= max(knots)
        }

        @cache
        def spline(name: str, size: int) -> Spline:
            return Spline.learn(examples.matrix[:, at[name]], size)

        curved: dict[str, None] = {}
        products, linear = [], set(kept)
        for first, *rest in map(str.split, terms):
            names = [first, *rest[1:]]
            bent = [first] if rest[:1] == ["by"] else names
            curved |= dict.fromkeys(name for name in bent if name in at)
            if rest and all(name in at for name in names):
                splines = [spline(name, knots[1]) for name in bent]
                products.append(Smooth(columns=[at[name] for name in names], splines=splines))
                linear.add(at[names[1]])
        mains = [Smooth(columns=[at[name]], splines=[spline(name, knots[0])]) for name in curved]
        return cls(linear=sorted(linear - {at[name] for name in curved}), smooths=mains + products)

    @property
    def owners(self) -> list[list[int]]:
        """The columns behind each coefficient after the constant."""
        smooth = [each.columns for each in self.smooths for _ in range(each.width)]
        return [[column] for column in self.linear] + smooth

    def expand(self, matrix: Floats, precision: type[np.floating] = np.float64) -> Floats:
        first = 1 + len(self.linear)
        terms = np.empty((first + sum(each.width for each in self.smooths), len(matrix)), precision)
        terms[0] = 1
        for term, column in zip(terms[1:first], self.linear, strict=True):
            term[:] = matrix[:, column]
        fill_bases(terms[first:], self.smooths, matrix)
        return terms.T

    def design(self, matrix: Floats) -> Design:
        """The terms for one pass over the rows, of which none are kept."""
        return Design(len(matrix), lambda rows: self.expand(matrix[rows]), kept_bytes=0)


class Additive(BaseModel, frozen=True):
    """A fitted additive model, which gives log-odds from a basis and its coefficients."""

    kind: Literal["additive"] = "additive"
    basis: Basis
    coefficients: list[float]

    def log_odds(self, matrix: Floats) -> Floats:
        return self.basis.design(matrix).times(np.array(self.coefficients))

    def contributions(self, matrix: Floats) -> Floats:
        """What each column adds to each row's log-odds, against the median firm.

        A term in two covariates is shared equally.
        """
        return self._parts(matrix) - self._parts(np.zeros((1, matrix.shape[1])))

    def _parts(self, matrix: Floats) -> Floats:
        shares = np.zeros((len(self.coefficients), matrix.shape[1]))
        for at, columns in enumerate(self.basis.owners, 1):
            shares[at, columns] = self.coefficients[at] / len(columns)
        return self.basis.design(matrix).times(shares)


@dataclass(frozen=True)
class AdditiveFit:
    """An additive model with its coefficients' covariance and its frailty's deviation."""

    # With frailty, for a year whose effect is 0.
    scorer: Additive
    covariance: Floats
    # Without the penalty. With frailty it is the marginal one.
    log_likelihood: float
    # The coefficients' effective number, which a penalty puts below their count.
    degrees_of_freedom: float
    sigma: float = 0

    @classmethod
    def of(cls, basis: Basis, fit: Fit, ridge: Floats, sigma: float = 0) -> Self:
        covariance = solve_positive(fit.information + np.diag(ridge), np.eye(len(ridge)))
        scorer = Additive(basis=basis, coefficients=fit.coefficients.tolist())
        effective = float(len(ridge) - np.diag(covariance) @ ridge)
        return cls(scorer, covariance, float(fit.log_likelihood), effective, sigma)

    @classmethod
    def with_frailty(cls, basis: Basis, found: FrailtyEstimate) -> Self:
        return cls.of(basis, found.fit, _prior(len(found.fit.coefficients)), found.sigma)


@dataclass(frozen=True)
class AdditiveLearner:
    kind: Literal["logit", "gam", "frailty"]
    terms: Sequence[str] = ()

    def candidates(self, purpose: Purpose) -> list[Candidate]:
        return [{}]

    def fits(
        self, examples: Examples, candidates: Sequence[Candidate], purpose: Purpose
    ) -> Iterator[Additive]:
        yield self.fit(examples, examples.selected).scorer

    def fit(self, examples: Examples, kept: Sequence[int]) -> AdditiveFit:
        if self.kind == "frailty":
            basis, frailty = self.frailty(examples, kept)
            return AdditiveFit.with_frailty(basis, frailty.estimate(precision=0.01))
        basis = Basis.learn(examples, kept, self.terms, knots=(10, 5))
        return AdditiveFit.of(basis, *fit_gam(basis, examples.matrix, examples.outcome))

    def frailty(self, examples: Examples, kept: Sequence[int]) -> tuple[Basis, Frailty]:
        """The basis, and the frailty model's likelihood on it, ready to be estimated."""
        assert examples.years is not None
        if (years := len(np.unique(examples.years))) < MIN_FRAILTY_YEARS:
            raise NotEstimableError(
                f"Frailty needs outcomes in {MIN_FRAILTY_YEARS} years, and has {years}. "
                "Supply a longer history."
            )
        # As in the paper, these splines have no penalty, and so fewer knots.
        basis = Basis.learn(examples, kept, self.terms, knots=(5, 4))
        likelihood = Binomial(basis.design(examples.matrix), examples.outcome)
        prior, stride = _prior(likelihood.size), len(examples.outcome) // _WARM_UP_ROWS + 1
        few = Binomial(
            Design.of(basis.expand(examples.matrix[::stride])), examples.outcome[::stride]
        )
        start = maximise(
            few, ridge=prior, start=_constant_only(likelihood), tolerance=1
        ).coefficients
        return basis, Frailty(likelihood, examples.years, prior, start)


def fit_gam(basis: Basis, matrix: Floats, outcome: Floats) -> tuple[Fit, Floats]:
    """Fit a penalised logit on `basis`, and return the fit and the diagonal of its penalty."""
    precision = np.float32 if basis.smooths else np.float64
    design = Design(len(matrix), lambda rows: basis.expand(matrix[rows], precision), _KEPT_BYTES)
    likelihood = Binomial(design, outcome)
    prior, start = _prior(likelihood.size), _constant_only(likelihood)
    if (stride := len(matrix) // _WARM_UP_ROWS) > 1:
        start = fit_gam(basis, matrix[::stride], outcome[::stride])[0].coefficients
    if not basis.smooths:
        return maximise(likelihood, ridge=prior, start=start), prior
    blocks = [np.array(smooth.penalties) for smooth in basis.smooths]
    penalties = scipy.linalg.block_diag(np.zeros((0, 1 + len(basis.linear))), *blocks)
    return maximise_smoothly(likelihood, prior, penalties, start)


def select_columns(examples: Examples) -> list[int]:
    """Choose the columns to keep, by the thresholded Lasso with folds of firms.

    A macro covariate is always kept. A column that earlier ones imply is not.
    """
    matrix, outcome = examples.matrix, examples.outcome
    likelihood = PolynomialLogit(matrix, (), outcome)
    whole = next(penalised_path(likelihood))
    folds = (np.arange(len(matrix)) if examples.groups is None else examples.groups) % FOLDS
    linear = Basis(linear=list(range(matrix.shape[1])))
    by_fold = [
        Binomial(linear.design(matrix[folds == k]), outcome[folds == k]).at(whole.coefficients)
        for k in range(FOLDS)
    ]
    is_optional = [False, *(not name.startswith(MACRO_PREFIX) for name in examples.features.owners)]
    deviations = likelihood.deviations() * is_optional
    is_kept = thresholded_lasso(by_fold, _prior(likelihood.size), deviations)
    products = np.sum([each.information for each in by_fold], axis=0)
    return np.flatnonzero(without_repeats(is_kept, ~np.array(is_optional), products)[1:]).tolist()


def _prior(size: int) -> Floats:
    return np.asarray(FAINT_PRIOR * (np.arange(size) > 0))


def _constant_only(likelihood: Binomial) -> Floats:
    return np.where(np.arange(likelihood.size) > 0, 0, logit(likelihood.events.mean()))
