"""Simulates every firm's risk factors along macro paths, and its twelve-month PD at each step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firmstress.term_structure.distances import ORDER
from firmstress.term_structure.dynamics import Dynamics
from firmstress.term_structure.model import Basis, IntensityModel
from firmstress.warehouse.frames import Floats, Integers

# Simulations times firms in a block, which keeps it in the processor's cache.
_BLOCK_ROWS = 20_000
# Simulations times firms in one run of a variant, of which only the medians are wanted.
_VARIANT_ROWS, _FEWEST_FOR_VARIANT = 400_000, 6
_SINGLE = np.float32


@dataclass(frozen=True)
class MacroPath:
    # By country, the changes by year and variable.
    changes: Mapping[str, Floats]
    # The steps at which PDs are wanted, from 0.
    steps: range
    is_variant: bool = False

    @property
    def key(self) -> tuple[range, bool, bytes]:
        """A key that is equal for paths that give the same PDs."""
        return (
            self.steps,
            self.is_variant,
            b"".join(each.tobytes() for each in self.changes.values()),
        )


@dataclass
class Tally:
    """The simulated PDs along one path, as medians and sums. The first axis is its steps."""

    # Then by group of firms and by simulation.
    medians: Floats
    # Then by firm, summed over simulations.
    sums: Floats

    @property
    def simulations(self) -> int:
        return int(self.medians.shape[2])


@dataclass(frozen=True)
class Simulation:
    """Simulates the current firms' risk factors and PDs along several macro paths."""

    model: IntensityModel
    basis: Basis
    dynamics: Dynamics
    paths: Sequence[MacroPath]
    groups: Sequence[Integers]

    def run(self, simulations: int, seed: Sequence[int]) -> list[Tally]:
        """Run `simulations` along every path, and return a tally of PDs for each path.

        All paths share the same shocks. With many firms, variants meet only the first ones.
        """
        rng, firms = np.random.default_rng(seed), len(self.dynamics.firms)
        last, size = max(path.steps[-1] for path in self.paths), max(1, _BLOCK_ROWS // firms)
        enough = size * -(-max(_VARIANT_ROWS // firms, _FEWEST_FOR_VARIANT) // size)
        counts = [min(enough, simulations) if p.is_variant else simulations for p in self.paths]
        tallies = [
            Tally(np.empty((len(p.steps), len(self.groups), n)), np.zeros((len(p.steps), firms)))
            for p, n in zip(self.paths, counts, strict=True)
        ]
        past = self._shared_errors
        shared = past[rng.integers(len(past), size=(last, simulations))]
        means = [self._means(path, shared) for path in self.paths]
        # Before the first shock, all simulations agree.
        starts = _by_step(self.dynamics.recent_distances.astype(_SINGLE), 1)[-1]
        for tally, of_path in zip(tallies, means, strict=True):
            pds = self._pds(of_path[0][:, :1].take(self.dynamics.industry, axis=2) + starts)
            tally.sums[0], tally.medians[0] = (
                tally.simulations * pds[0].astype(float),
                self._medians(pds),
            )
        for first in range(0, simulations, size):
            block = slice(first, min(first + size, simulations))
            for step, distances in enumerate(self._distances(block.stop - first, last, rng), 1):
                for path, tally, of_path in zip(self.paths, tallies, means, strict=True):
                    if step not in path.steps or first >= tally.simulations:
                        continue
                    features = of_path[step][:, block].take(self.dynamics.industry, axis=2)
                    features += distances
                    pds, at = self._pds(features), path.steps.index(step)
                    tally.sums[at] += pds.sum(axis=0, dtype=np.float64)
                    tally.medians[at, :, block] = self._medians(pds)
        return tallies

    def _medians(self, pds: Floats) -> Floats:
        """The median PD, by group of firms and simulation."""
        medians = np.empty((len(self.groups), len(pds)))
        for at, members in enumerate(self.groups):
            ordered, count = pds.take(members, axis=1), len(members)
            ordered.sort()
            medians[at] = (ordered[:, (count - 1) // 2] + ordered[:, count // 2]) / 2
        return medians

    @cached_property
    def _shared_errors(self) -> Floats:
        """The residuals of the industries' means, by past step, factor and industry.

        A draw takes a whole step, to keep them together.
        """
        errors = np.array([[e.residuals for e in each] for each in self.dynamics.equations])
        errors = np.moveaxis(errors, 2, 0)
        counts = np.isfinite(errors).sum(axis=(1, 2))
        errors = np.nan_to_num(errors[counts >= counts.max() / 2])
        return np.asarray(errors - errors.mean(axis=0))

    def _means(self, path: MacroPath, errors: Floats) -> list[Floats]:
        """At each step, the industries' means, by factor, simulation and industry."""
        dynamics = self.dynamics
        moves = {
            country: macro.moves(path.changes[country], dynamics.periods, self.basis.steps_per_year)
            for country, macro in dynamics.macros.items()
        }
        effects = [
            [moves[c] @ e.slopes for e, c in zip(each, dynamics.countries, strict=True)]
            for each in dynamics.equations
        ]
        expected = (dynamics.start_means[..., np.newaxis] + effects)[:, np.newaxis]
        persistence = np.array([[e.persistence for e in each] for each in dynamics.equations])
        shocks = [np.zeros_like(errors[0])]
        for step in range(path.steps[-1]):
            shocks.append(persistence * shocks[-1] + errors[step])
        return [
            np.ascontiguousarray(expected[..., step] + shock.swapaxes(0, 1), _SINGLE)
            for step, shock in enumerate(shocks)
        ]

    def _distances(self, simulations: int, last: int, rng: np.random.Generator) -> Iterator[Floats]:
        """At each step from 1, the firms' distances, by factor, simulation and firm."""
        dynamics = self.dynamics
        constants, deviations, *lags = (
            np.ascontiguousarray(each[:, np.newaxis], _SINGLE)
            for each in (dynamics.constants, dynamics.deviations, *np.moveaxis(dynamics.lags, 2, 0))
        )
        recent = _by_step(dynamics.recent_distances.astype(_SINGLE), simulations)
        for _ in range(last):
            drawn = rng.integers(len(self._own_errors), size=recent[-1].shape[1:])
            now = np.moveaxis(self._own_errors.take(drawn, axis=0), 2, 0).copy()
            now *= deviations
            now += constants
            for lag in range(ORDER):
                now += lags[lag] * recent[-1 - lag]
            recent = [*recent[1:], now]
            yield now

    @cached_property
    def _own_errors(self) -> Floats:
        return np.ascontiguousarray(self.dynamics.errors, _SINGLE)

    @cached_property
    def _scorer(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The model's first year of coefficients, with its scaling folded in.

        Returns the limits by feature and firm, the slopes, and each firm's constants. A missing
        factor is held at its median.
        """
        features, firms, steps = self.model.features, self.dynamics.firms, self.basis.steps_per_year
        rows = [self.model.default[:steps], (self.model.other_exit or [])[:steps]]
        coefficients, count = np.array(rows[0] + rows[1]), len(features.scalings)
        scalings = features.scalings.values()
        is_missing = firms[list(features.scalings)].isna().to_numpy().T
        lower, upper = (
            np.where(is_missing, [[s.median] for s in scalings], [[s.knots[end]] for s in scalings])
            for end in (0, -1)
        )
        units = np.array([np.ptp(s.scores) / (np.ptp(s.knots) or 1) for s in scalings])
        slopes = coefficients[:, 1 : 1 + count] * units
        constants = coefficients[:, 0] - slopes @ [s.median for s in scalings]
        flags = coefficients[:, 1 + count :] @ features.matrix(firms)[:, count:].T
        by_firm = constants[:, np.newaxis] + flags
        lower, upper, by_firm = (
            each[:, np.newaxis].astype(_SINGLE) for each in (lower, upper, by_firm)
        )
        return lower, upper, slopes.astype(_SINGLE), by_firm

    def _pds(self, features: Floats) -> Floats:
        lower, upper, slopes, constants = self._scorer
        np.minimum(np.maximum(features, lower, out=features), upper, out=features)
        intensities = np.tensordot(slopes, features, 1)
        intensities += constants
        np.exp(np.minimum(intensities, 3, out=intensities), out=intensities)
        steps = self.basis.steps_per_year
        pd, alive = np.zeros_like(features[0]), np.ones_like(features[0])
        for step in range(steps):
            defaulting = alive * -np.expm1(-intensities[step])
            pd += defaulting
            alive -= defaulting
            if len(intensities) > steps:
                alive *= np.exp(-intensities[steps + step])
        return np.asarray(pd)


def _by_step(recent: Floats, simulations: int) -> list[Floats]:
    """Turn a (factor, unit, step) array into a (factor, simulation, unit) array for each step."""
    return [each[:, np.newaxis].repeat(simulations, axis=1) for each in np.moveaxis(recent, 2, 0)]
