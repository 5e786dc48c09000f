"""A logit with a normal random intercept per year, by Laplace's approximation."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy
from scipy.special import chdtri

from firmstress.estimators.binomial import Binomial, Fit, maximise, solve_positive
from firmstress.estimators.design import precision_for
from firmstress.warehouse.frames import Floats, Integers

_LARGEST_SIGMA = 5.0
# The information only steers Newton's steps, so it is kept while no log-odds moves this far.
_DRIFT = 0.25
_FINEST_TOLERANCE = 1e-9
_CHUNK_ROWS = 2048
# Keeps the odds against an event finite.
_LOWEST_LOG_ODDS = -400


@dataclass(frozen=True)
class FrailtyEstimate:
    sigma: float
    fit: Fit
    # Each year's most likely effect, and its standard deviation given the coefficients.
    effects: Floats
    effect_errors: Floats


class _Year:
    """One year's rows, with their effect as the latest pass found it."""

    def __init__(self, binomial: Binomial, rows: Integers) -> None:
        self.events = binomial.events[rows]
        self.trials = np.ones(len(rows)) if binomial.trials is None else binomial.trials[rows]
        # By term and row. They are most of a fit's memory.
        self.terms = np.empty((binomial.size, len(rows)), precision_for(len(binomial.events)))
        self.effect, self.precision = 0.0, 1.0
        self.predictor = self.weighed_at = self.weight = np.full(len(rows), np.inf)
        self._coefficients: Floats | None = None

    def at(self, coefficients: Floats, prior: float) -> tuple[float, Floats]:
        """The year's marginal log-likelihood and its score. It moves `effect` to its mode."""
        # Each new sigma starts from the last one's coefficients.
        if coefficients is not self._coefficients:
            fixed = np.concatenate([coefficients @ terms for _, terms in self.chunks()])
            self._coefficients, self._fixed = coefficients, np.maximum(fixed, _LOWEST_LOG_ODDS)
        chance = self._find_mode(self._fixed, prior)
        self.predictor = self._fixed + self.effect
        expected = self.trials * chance
        self.weight = weight = expected * (1 - chance)
        self.precision = weight.sum() + prior
        # The last two terms are the slope of the log determinant, directly and through the mode.
        skew = weight * (1 - 2 * chance)
        slope = self.events - expected
        slope += (weight * (skew.sum() / self.precision) - skew) / (2 * self.precision)
        total = self.trials @ np.log(chance) - (self.trials - self.events) @ self.predictor
        total -= (prior * self.effect**2 + np.log(self.precision / prior)) / 2
        return float(total), self.sums(slope)

    def sums(self, weights: Floats) -> Floats:
        """Each term's weighted sum over the rows."""
        return np.asarray(sum(terms @ weights[rows] for rows, terms in self.chunks()))

    def chunks(self) -> Iterator[tuple[slice, Floats]]:
        """The terms in double precision, for a few rows at a time."""
        for first in range(0, len(self.events), _CHUNK_ROWS):
            rows = slice(first, first + _CHUNK_ROWS)
            yield rows, self.terms[:, rows].astype(np.float64, copy=False)

    def _find_mode(self, fixed: Floats, prior: float) -> Floats:
        """Move `effect` to its mode, and return each row's chance of an event there."""
        events, odds_against = self.events.sum(), np.exp(-fixed)
        step = np.inf
        for _ in range(200):
            chance = 1 / (1 + np.exp(-self.effect) * odds_against)
            # Convergence is quadratic, so what remains is far smaller.
            if abs(step) < 1e-7:
                break
            expected = self.trials * chance
            total = expected.sum()
            step = (events - total - prior * self.effect) / (total - expected @ chance + prior)
            self.effect += min(max(step, -1), 1)
        return np.asarray(chance)


class Frailty:
    """The frailty logit's marginal likelihood at one `sigma`, which its methods then vary."""

    def __init__(self, binomial: Binomial, years: Integers, ridge: Floats, start: Floats) -> None:
        self.size, self._ridge, self._coefficients = binomial.size, ridge, start
        self.years, year = np.unique(years, return_inverse=True)
        members = [np.flatnonzero(year == at) for at in range(len(self.years))]
        self._years = [_Year(binomial, rows) for rows in members]
        for rows, chunk in binomial.design:
            for each, own in zip(self._years, members, strict=True):
                first, last = own.searchsorted([rows.start, rows.stop])
                each.terms[:, first:last] = chunk.T.take(own[first:last] - rows.start, axis=1)
        self._sigma, self._tolerance = 0.0, _FINEST_TOLERANCE
        self._profile: dict[float, float] = {}

    def estimate(self, precision: float = 1e-5) -> FrailtyEstimate:
        """Find the most likely sigma, to about `precision` in its root."""
        self._tolerance = max(100 * precision**2, _FINEST_TOLERANCE)
        best = scipy.optimize.minimize_scalar(
            lambda root: -self.profile(root**2),
            bounds=(0, _LARGEST_SIGMA**0.5),
            method="bounded",
            options={"xatol": precision},
        )
        sigma = best.x**2
        # Where the profile clearly rises up to sigma, it need not be worked out at 0.
        rises = any(s < sigma and level < -best.fun - 1 for s, level in self._profile.items())
        if not rises and -best.fun <= self.profile(0) + max(self._tolerance / 10, 1e-6):
            sigma = 0.0
        fit = self._maximise(sigma, _FINEST_TOLERANCE)
        effects, precisions = np.array([(each.effect, each.precision) for each in self._years]).T
        return FrailtyEstimate(sigma, fit, effects, precisions**-0.5)

    def profile(self, sigma: float) -> float:
        """The highest penalised log-likelihood that any coefficients reach at `sigma`."""
        if sigma not in self._profile:
            self._maximise(sigma, self._tolerance)
        return self._profile[sigma]

    def likelihood_ratio(self, sigma: float) -> float:
        """The likelihood-ratio statistic of `sigma` against no frailty, a sigma of 0."""
        return max(2 * (self.profile(sigma) - self.profile(0)), 0)

    def interval(self, sigma: float) -> tuple[float, float]:
        """The 95% profile-likelihood interval around the estimate `sigma`.

        Its upper end is NaN when the years cannot bound it.
        """
        floor = self.profile(sigma) - chdtri(1, 0.05) / 2

        def crossing(end: float, otherwise: float) -> float:
            if self.profile(end) > floor:
                return otherwise
            return float(
                scipy.optimize.brentq(lambda s: self.profile(s) - floor, sigma, end, xtol=1e-5)
            )

        return crossing(0, 0), crossing(_LARGEST_SIGMA, np.nan)

    def at(self, coefficients: Floats) -> Fit:
        prior = 1 / max(self._sigma, 1e-9) ** 2
        totals, scores = zip(*(each.at(coefficients, prior) for each in self._years), strict=True)
        if any(np.abs(each.predictor - each.weighed_at).max() > _DRIFT for each in self._years):
            self._weigh()
        shared = self._by_year / np.sqrt(self._year_weights + prior)[:, np.newaxis]
        information = self._products - shared.T @ shared
        return Fit(coefficients, sum(totals), np.sum(scores, axis=0), information)

    def _maximise(self, sigma: float, tolerance: float) -> Fit:
        self._sigma = sigma
        fit = maximise(self, ridge=self._ridge, start=self._coefficients, tolerance=tolerance)
        self._coefficients = found = fit.coefficients
        # What one more step would gain is known far more exactly than the tolerance.
        slope = fit.score - self._ridge * found
        gain = slope @ solve_positive(fit.information + np.diag(self._ridge), slope) / 2
        self._profile[sigma] = float(fit.log_likelihood - self._ridge @ found**2 / 2 + gain)
        return fit

    def _weigh(self) -> None:
        self._products = np.zeros((self.size, self.size))
        self._by_year = np.array([each.sums(each.weight) for each in self._years])
        self._year_weights = np.array([each.weight.sum() for each in self._years])
        for each in self._years:
            each.weighed_at = each.predictor
            for rows, terms in each.chunks():
                weighted = terms * np.sqrt(each.weight[rows])
                self._products += weighted @ weighted.T
