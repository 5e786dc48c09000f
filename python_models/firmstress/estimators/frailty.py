"""A logit with a normal random intercept per year, by Laplace's approximation."""

from dataclasses import dataclass

import numpy as np
import scipy
from scipy.special import chdtri

from firmstress.estimators.binomial import Binomial, Fit, maximise
from firmstress.estimators.links import logistic
from firmstress.warehouse.frames import Floats, Integers

_LARGEST_SIGMA = 5.0
# The information only steers Newton's steps, so it is kept while no log-odds moves this far.
_DRIFT = 0.25


@dataclass(frozen=True)
class FrailtyEstimate:
    sigma: float
    fit: Fit
    # Each year's most likely effect, and its standard deviation given the coefficients.
    effects: Floats
    effect_errors: Floats


class Frailty:
    """The frailty logit's marginal likelihood at one `sigma`, which its methods then vary."""

    def __init__(self, binomial: Binomial, years: Integers, ridge: Floats, start: Floats) -> None:
        self._binomial, self._ridge, self._coefficients = binomial, ridge, start
        self.years, self._year = np.unique(years, return_inverse=True)
        self._effects: Floats = np.zeros(len(self.years))
        self._precisions: Floats = np.ones(len(self.years))
        self._weighed_at: Floats | None = None
        self._sigma = 0.0
        self._profile: dict[float, float] = {}

    @property
    def size(self) -> int:
        return self._binomial.size

    def estimate(self, precision: float = 1e-5) -> FrailtyEstimate:
        best = scipy.optimize.minimize_scalar(
            lambda root: -self.profile(root**2),
            bounds=(0, _LARGEST_SIGMA**0.5),
            method="bounded",
            options={"xatol": precision},
        )
        sigma = best.x**2 if -best.fun > self.profile(0) + 1e-6 else 0.0
        fit = self._maximise(sigma)
        return FrailtyEstimate(sigma, fit, self._effects, self._precisions**-0.5)

    def profile(self, sigma: float) -> float:
        """The highest penalised log-likelihood that any coefficients reach at `sigma`."""
        if sigma not in self._profile:
            self._maximise(sigma)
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
        design, year = self._binomial.design, self._year
        fixed = design.times(coefficients)
        prior = 1 / max(self._sigma, 1e-9) ** 2
        self._effects = self._modes(fixed, prior)
        predictor = fixed + self._effects[year]
        log_likelihood, slope, weight = self._binomial.terms(slice(None), predictor)
        self._precisions = precisions = np.bincount(year, weight) + prior

        # The last two terms are the slope of the log determinant, directly and through the modes.
        skew = weight * (1 - 2 * logistic(predictor))
        pull = np.bincount(year, skew) / precisions**2
        slope = slope - skew / (2 * precisions[year]) + weight * pull[year] / 2
        score = sum(slope[rows] @ chunk for rows, chunk in design)
        if self._weighed_at is None or np.abs(predictor - self._weighed_at).max() > _DRIFT:
            self._weigh(weight)
            self._weighed_at = predictor
        shared = self._by_year / np.sqrt(self._year_weights + prior)[:, np.newaxis]
        total = log_likelihood.sum() - prior * self._effects @ self._effects / 2
        total -= np.log(precisions / prior).sum() / 2
        return Fit(coefficients, total, np.asarray(score), self._products - shared.T @ shared)

    def _maximise(self, sigma: float) -> Fit:
        self._sigma = sigma
        fit = maximise(self, ridge=self._ridge, start=self._coefficients, tolerance=1e-9)
        self._coefficients = fit.coefficients
        self._profile[sigma] = float(fit.log_likelihood - self._ridge @ fit.coefficients**2 / 2)
        return fit

    def _modes(self, fixed: Floats, prior: float) -> Floats:
        effects, year = self._effects, self._year
        events, trials = self._binomial.events, self._binomial.trials
        for _ in range(200):
            chance = logistic(fixed + effects[year])
            expected = chance if trials is None else trials * chance
            step = (np.bincount(year, events - expected) - prior * effects) / (
                np.bincount(year, expected * (1 - chance)) + prior
            )
            effects = effects + np.clip(step, -1, 1)
            # Convergence is quadratic, so what remains is far smaller.
            if np.abs(step).max() < 1e-6:
                break
        return effects

    def _weigh(self, weight: Floats) -> None:
        self._products = np.zeros((self.size, self.size))
        self._by_year = np.zeros((len(self.years), self.size))
        self._year_weights = np.bincount(self._year, weight)
        for rows, chunk in self._binomial.design:
            root = np.sqrt(weight[rows])
            weighted = chunk * root[:, np.newaxis]
            self._products += weighted.T @ weighted
            self._by_year += (
                root * np.equal.outer(range(len(self.years)), self._year[rows])
            ) @ weighted
