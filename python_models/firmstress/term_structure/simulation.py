"""Simulates every firm's risk factors along macro paths, and its twelve-month PD at each step."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firmstress.term_structure.dynamics import Dynamics
from firmstress.term_structure.scorer import Scorer
from firmstress.warehouse.frames import Floats, Integers

# Simulations times firms in a block, which keeps it in the processor's cache.
_BLOCK_ROWS = 20_000
# Simulations times firms in one run of a variant, of which only the medians are wanted.
_VARIANT_ROWS, _FEWEST_FOR_VARIANT = 400_000, 6
# Sorting is quicker for fewer firms.
_FEWEST_TO_PARTITION = 500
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

    scorer: Scorer
    dynamics: Dynamics
    # By path, the industries' means before any shock, by factor, industry and step.
    paths: Sequence[tuple[MacroPath, Floats]]
    groups: Sequence[Integers]
    # The last step of any scenario, which the sequence of draws depends on.
    last: int

    def run(self, simulations: int, seed: Sequence[int]) -> list[Tally]:
        """Run `simulations` along every path, and return a tally of PDs for each path.

        All paths share the same shocks. With many firms, variants meet only the first ones.
        """
        rng, firms = np.random.default_rng(seed), len(self.dynamics.industry)
        size, paths = max(1, _BLOCK_ROWS // firms), [path for path, _ in self.paths]
        enough = size * -(-max(_VARIANT_ROWS // firms, _FEWEST_FOR_VARIANT) // size)
        counts = [min(enough, simulations) if p.is_variant else simulations for p in paths]
        tallies = [
            Tally(np.empty((len(p.steps), len(self.groups), n)), np.zeros((len(p.steps), firms)))
            for p, n in zip(paths, counts, strict=True)
        ]
        shocks = self._shocks(simulations, rng)
        means = [
            np.ascontiguousarray(
                np.moveaxis(expected, 2, 0)[path.steps, :, np.newaxis] + shocks[path.steps], _SINGLE
            )
            for path, expected in self.paths
        ]
        # Before the first shock, all simulations agree.
        starts = self.dynamics.recent_distances[:, np.newaxis, :, -1].astype(_SINGLE)
        score = self.scorer.for_block(1, self.dynamics.industry)
        for tally, of_path in zip(tallies, means, strict=True):
            pds = score(of_path[0, :, :1], starts)
            tally.sums[0] = tally.simulations * pds[0].astype(float)
            tally.medians[0] = self._medians(pds)
        for first in range(0, max(counts), size):
            block = slice(first, min(first + size, simulations))
            if first == 0 or block.stop - first < size:
                score = self.scorer.for_block(block.stop - first, self.dynamics.industry)
            by_path: list[list[Floats]] = [[] for _ in paths]
            for step, distances in enumerate(self._distances(block.stop - first, rng), 1):
                for path, count, of_path, found in zip(paths, counts, means, by_path, strict=True):
                    if step in path.steps and first < count:
                        found.append(score(of_path[path.steps.index(step), :, block], distances))
            # All steps at once, since each group's median takes several short calls.
            for tally, found in zip(tallies, by_path, strict=True):
                if found:
                    pds = np.array(found)
                    medians = self._medians(pds.reshape(-1, firms)).reshape(-1, *pds.shape[:2])
                    tally.sums[1:] += pds.sum(axis=1, dtype=np.float64)
                    tally.medians[1:, :, block] = medians.swapaxes(0, 1)
        return tallies

    def _medians(self, pds: Floats) -> Floats:
        """The median PD, by group of firms and simulation."""
        middles = np.empty((2, len(self.groups), len(pds)), _SINGLE)
        for at, members in enumerate(self._members):
            own = pds[:, members].copy()
            count = own.shape[1]
            if count < _FEWEST_TO_PARTITION:
                own.sort()
                middles[0, at] = own[:, (count - 1) // 2]
            else:
                own.partition(count // 2)
                own[:, : (count + 1) // 2].max(axis=1, out=middles[0, at])
            middles[1, at] = own[:, count // 2]
        return np.asarray((middles[0] + middles[1]) / 2)

    @cached_property
    def _members(self) -> list[Integers | slice]:
        """Each group's firms, as a slice where they are neighbours."""
        return [
            slice(each[0], each[-1] + 1) if (np.diff(each) == 1).all() else each
            for each in self.groups
        ]

    def _shocks(self, simulations: int, rng: np.random.Generator) -> Floats:
        """The shocks to the industries' means, by step from 0, factor, simulation and industry."""
        past = self.dynamics.shared_errors
        errors = past[rng.integers(len(past), size=(self.last, simulations))]
        shocks = [np.zeros_like(errors[0])]
        for each in errors:
            shocks.append(self.dynamics.persistence * shocks[-1] + each)
        return np.array(shocks).swapaxes(1, 2)

    def _distances(self, simulations: int, rng: np.random.Generator) -> Iterator[Floats]:
        """At each step from 1, the firms' distances, by factor, simulation and firm."""
        (constants, deviations), lags, recent = self._autoregression
        errors = self._own_errors
        for _ in range(self.last):
            drawn = rng.integers(len(errors), size=(simulations, constants.shape[2]))
            own = np.moveaxis(errors.take(drawn, axis=0), 2, 0)[: len(constants)]
            now = np.multiply(own, deviations, order="C")
            now += constants
            for lag, earlier in zip(lags, recent, strict=True):
                now += lag * earlier
            recent = [now, *recent][: len(lags)]
            yield now

    @cached_property
    def _autoregression(self) -> tuple[list[Floats], list[Floats], list[Floats]]:
        """The constants and deviations, the lags in use, and the distances that those start on."""
        dynamics = self.dynamics
        order = np.flatnonzero(dynamics.lags.any(axis=(0, 1))).max(initial=0) + 1

        def by_block(arrays: Iterable[Floats]) -> list[Floats]:
            return [np.ascontiguousarray(each[:, np.newaxis], _SINGLE) for each in arrays]

        return (
            by_block([dynamics.constants, dynamics.deviations]),
            by_block(np.moveaxis(dynamics.lags, 2, 0)[:order]),
            by_block(np.moveaxis(dynamics.recent_distances, 2, 0)[::-1][:order]),
        )

    @cached_property
    def _own_errors(self) -> Floats:
        """The firms' past errors. NumPy takes rows of 32 bytes much faster than shorter ones."""
        errors = self.dynamics.errors
        return np.pad(errors, ((0, 0), (0, -errors.shape[1] % 8)))
