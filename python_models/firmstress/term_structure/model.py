"""Forward intensities of default and other exit: equations 4 to 9 of Chan-Lau and others (2017)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from pydantic import BaseModel

from firmstress.estimators.binomial import Fit
from firmstress.estimators.features import Features
from firmstress.estimators.links import log_intensity
from firmstress.estimators.signs import maximise_signed
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers, floats

YEARS = 5
MIN_EVENTS = 20
HIGHEST_LOG_INTENSITY = 3
_DECAY_YEARS = 1.5
_CHUNK_ROWS = 4096


@dataclass(frozen=True)
class Basis:
    """The length of a step, and the firm's factors that the intensities read.

    Only current values count. Beside them, a trend makes a worse past look safer, and a term for
    the whole economy has as few observations as there are years.
    """

    steps_per_year: int
    # For each factor, 1 when default cannot fall as it rises, -1 when it cannot rise, else 0.
    directions: Mapping[str, int]
    # Those that other exits follow. No profit, debt or market value may be among them: a firm that
    # left sooner for being weaker would have less time in which to default.
    exit_factors: tuple[str, ...]


_SHARED = {"liquidity": -1, "profitability": -1, "relative_size": -1, "market_cover": -1}
BASES = {
    "market": Basis(
        12, _SHARED | {"distance_to_default": -1, "idiosyncratic_volatility": 1}, ("liquidity",)
    ),
    "accounts": Basis(1, _SHARED | {"solvency": -1}, ("liquidity", "relative_size")),
}


class IntensityModel(BaseModel, frozen=True):
    """Fitted intensities of default and of other exit, for each step ahead."""

    steps_per_year: int
    features: Features
    # By step ahead, the constant and slopes of the log intensity over one step.
    default: list[list[float]]
    # None when too few other exits are recorded.
    other_exit: list[list[float]] | None
    # Later steps repeat the last one that the data reaches.
    observed_steps: int

    @classmethod
    def fit(cls, rows: pd.DataFrame, basis: Basis, winsor_share: float) -> Self:
        """Fit the intensities of default and, where enough are recorded, of other exits.

        `rows` has the `steps_to_default` and `steps_to_exit`, which are missing for never, and the
        `steps_followed` and `steps_exits_followed` after which neither would be seen.
        """
        rows = rows[rows["steps_followed"] > 0]
        steps = YEARS * basis.steps_per_year
        default, other = (rows[f"steps_to_{end}"].fillna(np.inf) for end in ("default", "exit"))
        followed = rows["steps_followed"].clip(upper=steps)
        exits_followed = rows["steps_exits_followed"].clip(0, steps)
        defaults = (default <= other) & (default <= followed)
        exits = (other < default) & (other <= exits_followed)
        if (count := rows.loc[defaults, "firm_id"].nunique()) < MIN_EVENTS:
            raise NotEstimableError(
                f"It needs {MIN_EVENTS} insolvencies, and has {count}. Supply more in firm_events."
            )
        features = Features.learn(rows.assign(outcome=defaults), basis.directions, winsor_share, ())
        design = _design(features, rows)
        signs = [basis.directions[name] for name in features.scalings]

        # Equation 7: a firm that leaves for another reason did not default in that step.
        safe = np.minimum.reduce([default - 1, other, followed])
        of_default = _fit(design, safe, floats(defaults), count, basis, signs)
        of_exit = None
        if (count := rows.loc[exits, "firm_id"].nunique()) >= MIN_EVENTS:
            safe = np.minimum.reduce([default - 1, other - 1, exits_followed])
            is_read = [True, *(name in basis.exit_factors for name in features.owners)]
            slopes = np.zeros_like(of_default)
            slopes[:, is_read] = _fit(design[:, is_read], safe, floats(exits), count, basis)
            of_exit = slopes.tolist()
        return cls(
            steps_per_year=basis.steps_per_year,
            features=features,
            default=of_default.tolist(),
            other_exit=of_exit,
            observed_steps=int(followed.max()),
        )

    def curves(self, rows: pd.DataFrame, months: Integers) -> tuple[Floats, Floats, Floats]:
        """Cumulative default, other exit and survival, by row and month."""
        chunks = np.array_split(_design(self.features, rows), len(rows) // _CHUNK_ROWS + 1)
        parts = zip(*(self._curves(chunk, months) for chunk in chunks), strict=True)
        default, other, survival = map(np.concatenate, parts)
        return default, other, survival

    def _curves(self, design: Floats, months: Integers) -> tuple[Floats, Floats, Floats]:
        default = np.exp(np.minimum(design @ np.array(self.default).T, HIGHEST_LOG_INTENSITY))
        other = np.zeros_like(default)
        if self.other_exit is not None:
            other = np.exp(np.minimum(design @ np.array(self.other_exit).T, HIGHEST_LOG_INTENSITY))
        return cumulate(default, other, months * self.steps_per_year / 12)


def cumulate(default: Floats, other: Floats, steps: Floats) -> tuple[Floats, Floats, Floats]:
    """Turn intensities by row and step into cumulative default, other exit and survival.

    Within a step, firms leave at a constant rate.
    """
    total = default + other
    leaving = -np.expm1(-total)
    alive = np.exp(total - total.cumsum(axis=1))
    share = np.divide(-np.expm1(-default), leaving, out=np.zeros_like(total), where=leaving > 0)
    at = np.ceil(steps).astype(np.int64) - 1
    left = alive[:, at] * -np.expm1(-total[:, at] * (steps - at))

    def cumulative(part: Floats) -> Floats:
        whole_steps = np.pad((alive * leaving * part).cumsum(axis=1), ((0, 0), (1, 0)))
        return np.asarray(whole_steps[:, at] + left * part[:, at])

    return cumulative(share), cumulative(1 - share), alive[:, at] - left


@dataclass(frozen=True)
class _Likelihood:
    """The sum of every horizon's likelihood."""

    design: Floats
    # The steps that each row survives, and whether the next one ends in the event.
    safe: Integers
    has_event: Floats
    # By step, the shapes that every coefficient's curve is a sum of.
    shapes: Floats

    @property
    def size(self) -> int:
        return int(self.design.shape[1] * self.shapes.shape[1])

    def at(self, coefficients: Floats) -> Fit:
        steps, count = self.shapes.shape
        curves = self.shapes @ coefficients.reshape(count, -1)
        products = np.einsum("ka,kb->kab", self.shapes, self.shapes).reshape(steps, -1)
        width = self.design.shape[1]
        total, score, blocks = (
            0.0,
            np.zeros((count, width)),
            np.zeros((count * count, width, width)),
        )
        for first in range(0, len(self.safe), _CHUNK_ROWS):
            part = slice(first, first + _CHUNK_ROWS)
            design, safe = self.design[part], self.safe[part]
            predictor = design @ curves.T
            weight = np.exp(np.minimum(predictor, 5)) * (np.arange(steps) < safe[:, np.newaxis])
            total, slope = total - weight.sum(), -weight
            events = np.flatnonzero(self.has_event[part])
            at = events, safe[events]
            gains, slope[at], weight[at] = log_intensity(predictor[at], np.ones(1), np.zeros(1))
            total += gains.sum()
            score += (slope @ self.shapes).T @ design
            blocks += (design.T * (weight @ products).T[:, np.newaxis, :]) @ design
        information = blocks.reshape(count, count, width, width).transpose(0, 2, 1, 3)
        return Fit(coefficients, total, score.ravel(), information.reshape(self.size, self.size))


def _fit(
    design: Floats,
    safe: Floats,
    has_event: Floats,
    firms: int,
    basis: Basis,
    signs: Sequence[int] = (),
) -> Floats:
    """Fit each coefficient as a Nelson-Siegel curve in the horizon. `signs` are the factors'."""
    observed = int((safe + has_event).max())
    decayed = (np.arange(observed) + 0.5) / basis.steps_per_year / _DECAY_YEARS
    short, mean = np.exp(-decayed), -np.expm1(-decayed) / decayed
    # These are positive and sum to 1, so weights of one sign give that sign at every horizon.
    shapes = np.column_stack([short, mean - short, 1 - mean]) if observed > 2 else np.eye(observed)
    count, width = shapes.shape[1], design.shape[1]

    # An event counts once at each horizon, so a unit prior must be multiplied as often. A slope's
    # change over the horizons is expected to be smaller than the slope.
    repeats, average = has_event.sum() / firms, shapes.mean(axis=0)
    size, change = np.outer(average, average), (shapes - average).T @ (shapes - average) / observed
    is_slope = np.arange(width) > 0
    ridge = np.kron(repeats * (size + 10 * change), np.diag(is_slope))
    ridge += np.kron(1e-3 * (size + change), np.diag(~is_slope))
    start, by_column = np.zeros((count, width)), np.zeros(width)
    start[:, 0] = np.log(has_event.sum() / (safe + has_event).sum())
    by_column[1 : 1 + len(signs)] = signs
    likelihood = _Likelihood(design, safe.astype(np.int64), has_event, shapes)
    weights = maximise_signed(likelihood, ridge, np.tile(by_column, count), start.ravel(), 1e-4)
    curves = shapes @ weights.reshape(count, width)
    return np.asarray(curves[np.minimum(np.arange(YEARS * basis.steps_per_year), observed - 1)])


def _design(features: Features, rows: pd.DataFrame) -> Floats:
    return np.column_stack([np.ones(len(rows)), features.matrix(rows)])
