"""Natural cubic regression splines and their tensor products, as in Wood (2017)."""

from functools import cached_property
from typing import Self

import numpy as np
import scipy
from pydantic import BaseModel

from firmstress.warehouse.frames import Floats

_MOST_ROWS = 50_000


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
    def _curve(self) -> "scipy.interpolate.CubicSpline":
        return scipy.interpolate.CubicSpline(self.knots, self.values, bc_type="natural")

    def basis(self, column: Floats) -> Floats:
        return np.asarray(self._curve(np.clip(column, self.knots[0], self.knots[-1])))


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

    def basis(self, matrix: Floats) -> Floats:
        first, second = (np.ascontiguousarray(each.T) for each in self._margins(matrix))
        return (first[:, np.newaxis] * second).reshape(-1, len(matrix)).T

    def effect(self, matrix: Floats, coefficients: Floats) -> Floats:
        """The term's value in each row: basis times coefficients, without building the basis."""
        first, second = self._margins(matrix)
        weighted = first @ coefficients.reshape(first.shape[1], -1)
        return np.asarray(np.einsum("ij,ij->i", weighted, second))

    def _margins(self, matrix: Floats) -> tuple[Floats, Floats]:
        first = self.splines[0].basis(matrix[:, self.columns[0]])
        if len(self.columns) == 1:
            return first, np.ones((len(matrix), 1))
        other = matrix[:, self.columns[1]]
        return first, self.splines[1].basis(other) if self.splines[1:] else other[:, np.newaxis]
