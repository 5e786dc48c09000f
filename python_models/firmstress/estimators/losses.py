"""A loan book's loss distribution.

Given the factor, defaults are independent. Only the borrowers that can move the tail alone are
drawn. The sum of the rest is drawn whole, from a distribution with its first three moments.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from firmstress.estimators.counts import bands
from firmstress.estimators.dependence import Dependence
from firmstress.warehouse.frames import Floats, Integers

_DRAWN_BORROWERS = 100
_STRATA, _DRAWS_IN_STRATUM = 200, 150
_BATCHES = 10
# The bits of each byte, from the lowest.
_BITS = (np.arange(256)[:, np.newaxis] >> np.arange(8)) % 2.0


@dataclass(frozen=True)
class Losses:
    """A loss distribution, as weighted draws by stratum of the common factor."""

    draws: Floats
    weights: Floats

    @cached_property
    def _order(self) -> Integers:
        return np.argsort(self.draws, axis=None)

    @cached_property
    def _ordered(self) -> tuple[Floats, Floats]:
        """The losses from small to large, and the probability up to each."""
        return self._in_order(self._order)

    def _in_order(self, order: Integers) -> tuple[Floats, Floats]:
        weights = self.weights.take(order).cumsum()
        return self.draws.take(order), weights / weights[-1]

    def quantiles(self, levels: Floats) -> Floats:
        losses, probabilities = self._ordered
        return losses[np.searchsorted(probabilities, levels)]

    def level_of(self, loss: float) -> float:
        """The chance of a smaller loss, and half that of the same one."""
        is_same = np.isclose(self.draws, loss, rtol=1e-6, atol=0)
        return float(np.average(np.where(is_same, 0.5, self.draws < loss), weights=self.weights))

    def shares(self, confidence: float) -> Floats:
        """Each draw's share of the worst 1 - `confidence` of outcomes."""
        value, weights = self.quantiles(np.array(confidence)), self.weights / self.weights.sum()
        beyond, tied = weights * (self.draws > value), weights * (self.draws == value)
        shares = beyond + tied * ((1 - confidence - beyond.sum()) / tied.sum())
        return np.asarray(shares / (1 - confidence))

    def measures(self, confidence: float) -> tuple[float, float]:
        """The VaR and the expected shortfall."""
        return _measures(*self._ordered, confidence)

    def errors(self, confidence: float) -> tuple[float, float]:
        """The standard errors of the VaR and the expected shortfall.

        They come from batches of draws that each span every stratum.
        """
        batch = np.arange(self.draws.shape[1]) % _BATCHES
        in_order = np.tile(batch.astype(np.uint8), len(self.draws)).take(self._order)
        # A stable sort leaves each batch's losses in order.
        by_batch = self._order.take(in_order.argsort(kind="stable"))
        parts = np.split(by_batch, len(self.draws) * np.bincount(batch).cumsum()[:-1])
        batches = [_measures(*self._in_order(each), confidence) for each in parts]
        of_value, of_shortfall = np.std(batches, axis=0, ddof=1) / np.sqrt(_BATCHES)
        return of_value, of_shortfall


def _measures(losses: Floats, probabilities: Floats, confidence: float) -> tuple[float, float]:
    at = np.searchsorted(probabilities, confidence)
    shares = np.diff(probabilities[at:], prepend=confidence) / (1 - confidence)
    return float(losses[at]), float(shares @ losses[at:])


class _Noise(NamedTuple):
    """The factor's strata and draws, and the uniforms that decide single defaults."""

    nodes: Floats
    # By stratum and draw: the node below the factor, the way to the next, and the draw's weight.
    below: Integers
    fraction: Floats
    weights: Floats
    # By borrower, draw and stratum.
    uniforms: Floats

    def between_nodes(self, values: Floats) -> Floats:
        """Interpolate `values` at the nodes to each draw of the factor."""
        rise = np.diff(values, append=values[-1])
        return np.asarray(values.take(self.below) + self.fraction * rise.take(self.below))


class Book:
    """A loan book, with its simulated loss distribution in `losses`."""

    def __init__(self, at_stake: Floats, pd: Floats, dependence: Dependence, seed: int) -> None:
        """Simulate the book's losses. `at_stake` is what each borrower's default would cost."""
        noise = _noise(seed)
        order = np.argsort(-at_stake * (pd * (1 - pd)) ** 0.25, kind="stable")
        self._large, self._small = order[:_DRAWN_BORROWERS], order[_DRAWN_BORROWERS:]
        self._small = self._small[at_stake[self._small] > 0]
        self._at_stake = at_stake

        chances = np.ascontiguousarray(dependence(pd[self._large], noise.nodes).T, np.float32)
        # A byte holds the defaults of eight borrowers, and a table gives their loss.
        self._defaults = np.zeros((-(-len(chances) // 8), *noise.uniforms.shape[1:]), np.uint8)
        for at, (uniforms, chance) in enumerate(zip(noise.uniforms, chances, strict=False)):
            self._defaults[at // 8] += (uniforms < chance).view(np.uint8) * np.uint8(1 << at % 8)
        large_stakes = np.pad(at_stake[self._large], (0, -len(chances) % 8)).reshape(-1, 8)
        large_losses = np.zeros(noise.uniforms.shape[1:])
        for table, byte in zip(large_stakes @ _BITS.T, self._defaults, strict=True):
            large_losses += table.take(byte, mode="clip")

        stakes, self._band = at_stake[self._small], bands(pd[self._small], 0.05)
        sums = [np.bincount(self._band, stakes**power) for power in (1, 2, 3)]
        means = np.minimum(np.bincount(self._band, stakes * pd[self._small]) / sums[0], 1)
        self._chances = p = dependence(means, noise.nodes)
        moments = (p @ sums[0], (p * (1 - p)) @ sums[1], (p * (1 - p) * (1 - 2 * p)) @ sums[2])
        mean, variance, skew = map(noise.between_nodes, moments)
        self._small_losses = _with_moments(mean, variance, skew, seed).clip(0, stakes.sum())
        self.losses = Losses(np.add(large_losses.T, self._small_losses, order="C"), noise.weights)

    def contributions(self, confidence: float) -> Floats:
        """Each borrower's mean loss in the tail. They add up to the expected shortfall."""
        shares = self.losses.shares(confidence)
        (stratum, draw), result = shares.nonzero(), np.zeros(len(self._at_stake))
        in_tail = shares[stratum, draw]
        by_byte = [np.bincount(each[draw, stratum], in_tail, 256) for each in self._defaults]
        chances = (np.reshape(by_byte, (-1, 256)) @ _BITS).ravel()[: len(self._large)]
        result[self._large] = chances * self._at_stake[self._large]

        # The rest each take their conditional mean, and share the surprise by their variance.
        by_stratum, stakes = shares.sum(axis=1), self._at_stake[self._small]
        means = stakes * (by_stratum @ self._chances)[self._band]
        spreads = stakes**2 * (by_stratum @ (self._chances * (1 - self._chances)))[self._band]
        surprise = (shares * self._small_losses).sum() - means.sum()
        result[self._small] = means + surprise * spreads / (spreads.sum() or 1)
        return result


def _with_moments(mean: Floats, variance: Floats, skew: Floats, seed: int) -> Floats:
    """Draw losses with the given mean, variance and third central moment.

    A loss is a Poisson number of defaults, each of a gamma size, which is right for rare defaults
    and normal when they are many. Sizes that are more alike or more unlike than any gamma take a
    shift as well.
    """
    rng = np.random.default_rng([seed, 1])
    is_certain = variance < 1e-100
    variance = np.where(is_certain, 1, variance)
    step = np.maximum(skew / variance, np.sqrt(variance) / 1000)
    # 1 for defaults of one size, and towards 2 as the sizes spread out.
    spread = np.clip(mean * step / variance, 1 + 1e-9, 1.99)
    shape = (2 - spread) / (spread - 1)
    scale = step / (shape + 2)
    rate = variance / (shape * (shape + 1) * scale**2)
    drawn = scale * (rng.gamma(shape * rng.poisson(rate)) - shape * rate)
    return np.asarray(mean + np.where(is_certain, 0, drawn))


@lru_cache(maxsize=1)
def _noise(seed: int) -> _Noise:
    """The noise that all books share, so that their differences hold little of it.

    Bad years get extra strata, and their draws less weight.
    """
    rng = np.random.default_rng([seed, 0])
    grid = np.linspace(-8, 8, 4001)
    density = 0.6 * ndtr(grid) + 0.4 * ndtr((grid - 2.8) / 0.7)
    edges = np.r_[0, ndtr(np.interp(np.arange(1, _STRATA) / _STRATA, density, grid)), 1]
    levels = np.array([rng.uniform(*pair, _DRAWS_IN_STRATUM) for pair in pairwise(edges)])
    weights = np.broadcast_to(np.diff(edges)[:, np.newaxis] / _DRAWS_IN_STRATUM, levels.shape)
    uniforms = rng.random((*levels.shape, _DRAWN_BORROWERS), dtype=np.float32)
    nodes = ndtri((edges[1:] + edges[:-1]) / 2)
    below, fraction = np.divmod(np.interp(ndtri(levels), nodes, np.arange(_STRATA)), 1)
    return _Noise(nodes, below.astype(np.int64), fraction, weights.copy(), uniforms.T.copy())
