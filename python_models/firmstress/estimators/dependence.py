"""The ways in which a common factor moves PDs.

Each keeps a borrower's mean PD as it is, and a high factor is bad.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from firmstress.warehouse.frames import Floats

# From PDs and values of the standard normal factor, to conditional PDs by value and borrower.
Dependence = Callable[[Floats, Floats], Floats]

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(60)
_LOG_ODDS = np.linspace(-45, 30, 3001)


def independent(pd: Floats, factor: Floats) -> Floats:
    """The dependence in which the common factor moves no PD."""
    return np.broadcast_to(pd, (len(factor), len(pd)))


def basel_correlation(pd: Floats) -> Floats:
    """Basel's asset correlation for each PD: equation 12 of Chan-Lau and others (2017)."""
    weight = np.expm1(-50 * pd) / np.expm1(-50)
    return np.asarray(0.12 * weight + 0.24 * (1 - weight))


@dataclass(frozen=True)
class Vasicek:
    """The one-factor Gaussian dependence, with Basel's correlation."""

    # Equation 11 as printed loads on the correlation instead of its root.
    as_printed: bool = False

    def __call__(self, pd: Floats, factor: Floats) -> Floats:
        rho = basel_correlation(pd) ** (2 if self.as_printed else 1)
        return np.asarray(ndtr((ndtri(pd) + np.outer(factor, np.sqrt(rho))) / np.sqrt(1 - rho)))


@dataclass(frozen=True)
class LogitFrailty:
    """The dependence in which a normal shock of deviation `sigma` moves all log-odds alike."""

    sigma: float

    def mean_pd(self, log_odds: Floats) -> Floats:
        """The mean PD over all years, given the log-odds in a year whose effect is 0."""
        total = sum(
            w * expit(log_odds + self.sigma * z) for z, w in zip(_NODES, _WEIGHTS, strict=True)
        )
        return np.asarray(total / _WEIGHTS.sum())

    @cached_property
    def _marginal(self) -> Floats:
        return np.asarray(logit(self.mean_pd(_LOG_ODDS)))

    def __call__(self, pd: Floats, factor: Floats) -> Floats:
        log_odds = logit(pd) + np.interp(logit(pd), self._marginal, _LOG_ODDS - self._marginal)
        return np.asarray(expit(log_odds + self.sigma * factor[:, np.newaxis]))
