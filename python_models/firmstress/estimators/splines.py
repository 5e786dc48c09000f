"""Natural cubic regression splines and their tensor products, as in Wood (2017)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import scipy
from pydantic import BaseModel

from firmstress.warehouse.frames import Floats

_MOST_ROWS = 50_000


@dataclass(frozen=True, eq=False)
class _Pieces:
    """Piecewise cubic functions, as sums of powers of how far a value is through each interval.

    That needs no search for the interval, and is several times faster than SciPy's evaluation.
    """

    knots: Floats
    # By function, and by power and interval. The last column is the value at the first knot.
    weights: Floats

    @classmethod
    def of(cls, curve: "scipy.interpolate.CubicSpline") -> Self:
        widths = np.diff(curve.x)[:, np.newaxis]
        by_power = [curve.c[3 - power] * widths**power for power in (1, 2, 3)]
        return cls(curve.x, np.vstack([*by_power, curve.c[3, :1]]).T)

    def at(self, column: Floats) -> Floats:
        powers = np.empty((self.weights.shape[1], len(column)))
        share, square, cube = powers[:-1].reshape(3, len(self.knots) - 1, len(column))
        np.subtract(column, self.knots[:-1, np.newaxis], out=share)
        share *= 1 / np.diff(self.knots)[:, np.newaxis]
        share.clip(0, 1, out=share)
        np.multiply(np.square(share, out=square), share, out=cube)
        powers[-1] = 1
        return self.weights @ powers


class Spline(BaseModel, frozen=True):
    """A cubic spline basis with mean zero, turned so that its penalty on curvature is diagonal."""

    knots: list[float]
    # Each basis function's value at each knot.
    values: list[list[float]]
    # Each one's integrated squared second derivative, relative to the largest. The first is a line.
    roughness: list[float]

    @classmethod
    def learn(cls, column: Floats, size: int) -> Self:
        """Build a spline of up to `size` knots on `column`, which needs three distinct values."""
        distinct = np.unique(column)
        knots = np.quantile(distinct, np.linspace(0, 1, min(size, len(distinct))))
        cardinal = scipy.interpolate.CubicSpline(knots, np.eye(len(knots)), bc_type="natural")
        means = cardinal(column[:: len(column) // _MOST_ROWS + 1]).mean(axis=0)
        centred = scipy.linalg.null_space(means[np.newaxis])
        # The second derivative is linear between knots, so Simpson's rule is exact for its square.
        ends, middles = cardinal(knots, 2), cardinal((knots[1:] + knots[:-1]) / 2, 2)
        widths = np.diff(knots)[:, np.newaxis]
        penalty = sum(
            weight * (widths * at).T @ at
            for weight, at in ((1, ends[:-1]), (4, middles), (1, ends[1:]))
        )
        roughness, turn = np.linalg.eigh(centred.T @ penalty @ centred)
        roughness[0] = 0
        return cls(
            knots=knots.tolist(),
            # With a deviation near 1, so that a prior weighs as lightly as on any other column.
            values=(centred @ turn * np.sqrt(len(knots))).tolist(),
            roughness=(roughness / roughness[-1]).tolist(),
        )

    @cached_property
    def _pieces(self) -> _Pieces:
        return _Pieces.of(scipy.interpolate.CubicSpline(self.knots, self.values, bc_type="natural"))

    def basis(self, column: Floats) -> Floats:
        """The basis functions' values, by function and row. They are flat outside the knots."""
        return self._pieces.at(column)


class Smooth(BaseModel, frozen=True):
    """One smooth term of a GAM, in one column or two.

    It is a spline in one column; or that times a second column, which makes a varying coefficient;
    or times a spline in the second, which makes a tensor product without its main effects.
    """

    columns: list[int]
    splines: list[Spline]

    @property
    def penalties(self) -> list[Floats]:
        """The diagonal of each penalty. A tensor product has one for each direction."""
        first, *others = (np.array(spline.roughness) for spline in self.splines)
        if not others:
            return [first]
        return [np.repeat(first, len(others[0])), np.tile(others[0], len(first))]

    @property
    def width(self) -> int:
        """How many coefficients it has."""
        return math.prod(len(spline.roughness) for spline in self.splines)


def fill_bases(terms: Floats, smooths: Sequence[Smooth], matrix: Floats) -> None:
    """Write the bases of the `smooths` one below the other into `terms`, by function and row."""
    # Several terms often share a margin.
    margins: dict[tuple[float, ...], Floats] = {}

    def margin(column: int, spline: Spline) -> Floats:
        if (key := (column, *spline.knots)) not in margins:
            margins[key] = spline.basis(matrix[:, column])
        return margins[key]

    for smooth in smooths:
        own, terms = terms[: smooth.width], terms[smooth.width :]
        first, *others = map(margin, smooth.columns, smooth.splines)
        if len(smooth.columns) == 1:
            own[:] = first
            continue
        second = others[0] if others else matrix.T[smooth.columns[1:]]
        np.multiply(first[:, np.newaxis], second, out=own.reshape(len(first), *second.shape))
