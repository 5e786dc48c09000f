"""Forward intensities of default and of other exit: equations 4 to 9."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from pydantic import BaseModel

from firmstress.default_risk.features import Features
from firmstress.errors import NotEstimableError
from firmstress.frames import Floats, Integers, floats
from firmstress.numerics.binomial import Fit, maximise
from firmstress.numerics.links import log_intensity

YEARS = 5
MIN_EVENTS = 20
ECONOMY_FACTORS = ("index_return", "short_rate")
# The economy's factors are identified by years, however many firms each holds.
_MIN_YEARS_FOR_ECONOMY = 8
_DECAY_YEARS = 1.5
_CHUNK_ROWS = 4096


@dataclass(frozen=True)
class Basis:
    steps_per_year: int
    # The steps that a level averages over.
    window: int
    trended: tuple[str, ...]
    current: tuple[str, ...] = ()

    @property
    def features(self) -> list[str]:
        return [f"{f}_{part}" for f in self.trended for part in ("level", "trend")] + [
            *self.current
        ]


BASES = {
    "market": Basis(
        12,
        12,
        ("liquidity", "profitability", "distance_to_default", "relative_size"),
        ("market_to_book", "idiosyncratic_volatility"),
    ),
    "accounts": Basis(
        1, 2, ("liquidity", "profitability", "solvency", "relative_size", "market_cover")
    ),
}


class IntensityModel(BaseModel, frozen=True):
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
        """`rows` has the `steps_to_default` and `steps_to_exit`, which are missing for never, and
        the `steps_followed` and `steps_exits_followed` after which neither would be seen."""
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
        economy = [
            name
            for name in ECONOMY_FACTORS
            if (rows.loc[rows[name].notna(), "period"] // basis.steps_per_year).nunique()
            >= _MIN_YEARS_FOR_ECONOMY
        ]
        names = [*basis.features, *economy]
        features = Features.learn(rows.assign(outcome=defaults), names, winsor_share, ())
        design = _design(features, rows)

        # Equation 7: a firm that leaves for another reason did not default in that step.
        safe = np.minimum.reduce([default - 1, other, followed])
        of_default = _fit(design, safe, floats(defaults), count, basis)
        of_exit = None
        if (count := rows.loc[exits, "firm_id"].nunique()) >= MIN_EVENTS:
            safe = np.minimum.reduce([default - 1, other - 1, exits_followed])
            of_exit = _fit(design, safe, floats(exits), count, basis).tolist()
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
        default = np.exp(np.minimum(design @ np.array(self.default).T, 3))
        other = np.zeros_like(default)
        if self.other_exit is not None:
            other = np.exp(np.minimum(design @ np.array(self.other_exit).T, 3))
        return cumulate(default, other, months * self.steps_per_year / 12)


def cumulate(default: Floats, other: Floats, steps: Floats) -> tuple[Floats, Floats, Floats]:
    """From intensities by row and step. Within a step, firms leave at a constant rate."""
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


def _fit(design: Floats, safe: Floats, has_event: Floats, firms: int, basis: Basis) -> Floats:
    """Each coefficient follows a Nelson-Siegel curve in the horizon."""
    observed = int((safe + has_event).max())
    decayed = (np.arange(observed) + 0.5) / basis.steps_per_year / _DECAY_YEARS
    slope = -np.expm1(-decayed) / decayed
    shapes = np.linalg.qr(np.column_stack([decayed**0, slope, slope - np.exp(-decayed)]))[0]
    shapes /= shapes[0, 0]

    # An event counts once at each horizon, so a unit prior must be multiplied as often. A slope's
    # change over the horizons is expected to be smaller than the slope.
    repeats = has_event.sum() / firms
    prior = np.full((shapes.shape[1], design.shape[1]), 10 * repeats)
    prior[0], prior[:, 0] = repeats, 1e-3
    start = np.zeros_like(prior)
    start[0, 0] = np.log(has_event.sum() / (safe + has_event).sum())
    likelihood = _Likelihood(design, safe.astype(np.int64), has_event, shapes)
    fit = maximise(likelihood, ridge=prior.ravel(), start=start.ravel(), tolerance=1e-4)
    curves = shapes @ fit.coefficients.reshape(prior.shape)
    return np.asarray(curves[np.minimum(np.arange(YEARS * basis.steps_per_year), observed - 1)])


def _design(features: Features, rows: pd.DataFrame) -> Floats:
    return np.column_stack([np.ones(len(rows)), features.matrix(rows)])
