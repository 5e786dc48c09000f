"""Turns simulated risk factors into twelve-month PDs, in single precision and in place."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firmstress.term_structure.model import HIGHEST_LOG_INTENSITY, IntensityModel
from firmstress.warehouse.frames import Floats, Integers

_SINGLE = np.float32
# Below this intensity, Padé's approximation is as exact as single precision.
_SMALL_INTENSITY = 0.1


@dataclass(frozen=True)
class Scorer:
    """A model's first year of coefficients with its scaling folded in, for the current firms."""

    # By factor and firm. A missing factor is held at its median.
    lower: Floats
    upper: Floats
    # The constant and the flags of missing factors, by firm.
    fixed: Floats
    # By intensity, on the factors and then on `fixed`. Default's steps come first.
    coefficients: Floats
    # By step, the sum of the intensities that a firm must have survived.
    earlier: Floats

    @classmethod
    def of(cls, model: IntensityModel, firms: pd.DataFrame) -> Self:
        features, steps = model.features, model.steps_per_year
        # An exit in the last step prevents no default.
        rows = np.array(model.default[:steps] + (model.other_exit or [])[: steps - 1])
        scalings, count = features.scalings.values(), len(features.scalings)
        is_missing = firms[list(features.scalings)].isna().to_numpy().T
        lower, upper = (
            np.where(is_missing, [[s.median] for s in scalings], [[s.knots[end]] for s in scalings])
            for end in (0, -1)
        )
        units = np.array([np.ptp(s.scores) / (np.ptp(s.knots) or 1) for s in scalings])
        slopes = rows[:, 1 : 1 + count] * units
        constants = rows[:, 0] - slopes @ [s.median for s in scalings]
        coefficients = np.column_stack([slopes, constants, rows[:, 1 + count :]])
        fixed = np.vstack([np.ones(len(firms)), features.matrix(firms)[:, count:].T])
        earlier = -np.tile(np.tri(steps, k=-1), 2)[:, : len(rows)]
        arrays = lower, upper, fixed, coefficients, earlier
        return cls(*(np.ascontiguousarray(each, _SINGLE) for each in arrays))

    def for_block(self, simulations: int, industry: Integers) -> Callable[[Floats, Floats], Floats]:
        """A function from the industries' means and the firms' distances to the firms' PDs.

        All are by simulation, and the first two by factor before that.
        """
        count, steps, shape = len(self.lower), len(self.earlier), (simulations, len(industry))
        design = np.empty((count + len(self.fixed), *shape), _SINGLE)
        design[count:] = self.fixed[:, np.newaxis]
        factors, flat = design[:count], design.reshape(len(design), -1)
        lower, upper = self.lower[:, np.newaxis], self.upper[:, np.newaxis]
        intensities = np.empty((len(self.coefficients), flat.shape[1]), _SINGLE)
        default = intensities[:steps]
        alive, chance = np.empty((2, *default.shape), _SINGLE)
        starts = np.flatnonzero(np.diff(industry, prepend=-1))
        runs, lengths = industry[starts], np.diff(starts, append=len(industry))
        highest = _SINGLE(HIGHEST_LOG_INTENSITY)

        def score(means: Floats, distances: Floats) -> Floats:
            np.add(means.take(runs, axis=2).repeat(lengths, axis=2), distances, out=factors)
            np.minimum(np.maximum(factors, lower, out=factors), upper, out=factors)
            np.matmul(self.coefficients, flat, out=intensities)
            if intensities.max() > highest:
                np.minimum(intensities, highest, out=intensities)
            np.exp(intensities, out=intensities)
            _chance_of_event(default, out=chance)
            if steps == 1:
                return np.array(chance).reshape(shape)
            np.exp(np.matmul(self.earlier, intensities, out=alive), out=alive)
            return np.reshape(np.einsum("ij,ij->j", alive, chance), shape)

        return score


def _chance_of_event(intensity: Floats, out: Floats) -> None:
    """Write 1 - exp(-intensity) to `out`. NumPy's `expm1` can be ten times slower."""
    np.multiply(intensity, 1 / 12, out=out)
    out += 1 / 2
    out *= intensity
    out += 1
    np.divide(intensity, out, out=out)
    large = np.flatnonzero(intensity > _SMALL_INTENSITY)
    out.put(large, 1 - np.exp(-intensity.take(large)))
