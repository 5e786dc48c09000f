"""The distribution of the number of defaults, from its characteristic function."""

import numpy as np
from scipy.special import logit, softmax

from firmstress.estimators.dependence import Dependence, independent
from firmstress.warehouse.frames import Floats, Integers

_FACTOR = np.linspace(-5, 5, 101)


def bands(pd: Floats, width: float) -> Integers:
    """Each PD's band of log-odds, numbered from 0. PDs of 0 and 1 have bands of their own."""
    steps = np.round(np.clip(logit(pd), -40, 40) / width).astype(np.int64)
    steps -= steps.min(initial=0)
    return np.asarray((np.bincount(steps) > 0).cumsum()[steps] - 1)


def default_counts(pd: Floats, dependence: Dependence, grid: Floats = _FACTOR) -> Floats:
    """The probability of each number of defaults, from 0 up.

    PDs are put in bands 0.1 wide in log-odds, about 5% either way, and each band shares its mean.
    The common factor takes the evenly spaced values of `grid`.
    """
    band = bands(pd, 0.1)
    sizes = np.bincount(band)
    factor = np.zeros(1) if dependence is independent else grid
    weights = softmax(-(factor**2) / 2)
    conditional = dependence(np.bincount(band, pd) / sizes, factor)
    means, variances = conditional @ sizes, (conditional * (1 - conditional)) @ sizes
    points = int(min(len(pd), (means + 10 * np.sqrt(variances)).max() + 20)) + 1
    angles = 2 * np.pi * np.fft.rfftfreq(points)
    transform = np.zeros(len(angles), dtype=np.complex128)
    for weight, chances, variance in zip(weights, conditional, variances, strict=True):
        # At higher frequencies the transform is below exp(-30).
        kept = np.flatnonzero(variance * (1 - np.cos(angles)) < 30)
        terms = 1 + np.outer(np.expm1(-1j * angles[kept]), chances)
        transform[kept] += weight * np.prod(terms**sizes, axis=1)
    return np.asarray(np.maximum(np.fft.irfft(transform, points), 0))


def count_quantile(probabilities: Floats, level: float) -> int:
    return int(np.searchsorted(probabilities.cumsum(), level - 1e-12))
