"""Turns firm-years into a classifier's matrix, using only what the training rows showed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from pydantic import BaseModel
from scipy.special import ndtr

from firmstress.estimators.order_statistics import at_places
from firmstress.warehouse.frames import Flags, Floats, floats

# Starts the name of the feature that holds the `macro_covariate`.
MACRO_PREFIX = "macro_"
# What a missing value says about risk is learned only where this many defaults are seen or expected
# among such rows. With fewer, trees would send them down an arbitrary branch.
_DEFAULTS_TO_LEARN_FROM = 5
_NORMAL_SCORES = np.linspace(-3, 3, 31)
_CHUNK_ROWS = 32_768
_MOST_LEVELS = 60
_FEWEST_ROWS_IN_LEVEL = 20


@dataclass(frozen=True)
class Feature:
    """A feature that a model may read, as a row of `annual_pd_catalogue` describes it."""

    name: str
    families: Sequence[str] = ("paper",)
    # 1 when risk cannot fall as the feature rises, -1 when it cannot rise, else 0.
    direction: int = 0
    # SQL over the aliases `now` and `before`, for a feature that the simulation projects.
    expression: str | None = None


class Scaling(BaseModel, frozen=True):
    """A piecewise linear map from `knots` to `scores`, flat outside them and 0 at the median."""

    knots: list[float]
    scores: list[float]
    median: float
    flags_missing: bool = False
    is_binary: bool = False

    @classmethod
    def learn(cls, values: Floats, outcome: Floats, winsor_share: float | None) -> Self:
        """Learn a feature's scaling from its training values.

        It winsorises and standardises, or with no `winsor_share` gives the rank as a normal score.
        """
        is_missing = np.isnan(values)
        known = values[np.isfinite(values)]
        lowest, highest = known.min(), known.max()
        is_binary = not ((known > lowest) & (known < highest)).any()
        shares = ndtr(_NORMAL_SCORES) if winsor_share is None else [winsor_share, 1 - winsor_share]
        places = np.append(np.multiply(shares, len(known) - 1), len(known) // 2)
        *quantiles, median = at_places(known, places).tolist()
        knots, tied = np.unique(quantiles, return_inverse=True)
        if winsor_share is None:
            scores = np.bincount(tied, _NORMAL_SCORES) / np.bincount(tied)
        else:
            scores = knots / (np.clip(known, knots[0], knots[-1]).std() or 1)
        # Either would erase a rare dummy.
        if is_binary or len(knots) == 1:
            knots = np.unique([lowest, highest])
            scores = np.arange(len(knots), dtype=np.float64)
        defaults = max(outcome[is_missing].sum(), is_missing.sum() * outcome.mean())
        return cls(
            knots=knots.tolist(),
            scores=(scores - np.interp(median, knots, scores)).tolist(),
            median=median,
            flags_missing=bool(defaults >= _DEFAULTS_TO_LEARN_FROM),
            is_binary=is_binary,
        )

    def apply(self, values: Floats) -> Floats:
        knots, at_knots = np.array(self.knots), np.array(self.scores)
        slopes = np.append(np.diff(at_knots) / np.diff(knots), 0)
        scores = np.clip(values, knots[0], knots[-1], dtype=np.float64)
        # This is np.interp, whose search takes three times as long as counting the knots passed.
        for first in range(0, len(scores), _CHUNK_ROWS):
            part, at = scores[first : first + _CHUNK_ROWS], np.zeros(1, np.intp)
            if len(knots) > 2:
                is_past = (part >= knots[1:, np.newaxis]).view(np.uint8)
                at = is_past.sum(axis=0, dtype=np.min_scalar_type(len(knots))).astype(np.intp)
            part -= knots.take(at, mode="clip")
            part *= slopes.take(at, mode="clip")
            part += at_knots.take(at, mode="clip")
        scores[np.isnan(values)] = 0
        return np.asarray(scores)


class Features(BaseModel, frozen=True):
    """The learned preprocessing that turns firm-years into a model's matrix.

    The matrix has a column per scaling, then the flags of missing values, then the levels.
    """

    scalings: dict[str, Scaling]
    levels: dict[str, list[str]] = {}

    @classmethod
    def learn(
        cls,
        training: pd.DataFrame,
        names: Iterable[str],
        winsor_share: float | None,
        categories: Iterable[str] = ("sector",),
    ) -> Self:
        outcome = floats(training["outcome"])
        scalings = {}
        for name in names:
            values = floats(training[name])
            if np.isfinite(values).any():
                scaling = Scaling.learn(values, outcome, winsor_share)
                if len(scaling.knots) > 1 or scaling.flags_missing:
                    scalings[name] = scaling
        levels = {name: _common_levels(training[name]) for name in categories}
        return cls(scalings=scalings, levels={k: v for k, v in levels.items() if len(v) > 1})

    @property
    def flagged(self) -> list[str]:
        """The features that have a column to flag their missing values."""
        return [name for name, scaling in self.scalings.items() if scaling.flags_missing]

    @property
    def owners(self) -> list[str]:
        """The feature behind each column."""
        of_levels = [name for name, levels in self.levels.items() for _ in levels]
        return [*self.scalings, *self.flagged, *of_levels]

    def matrix(self, rows: pd.DataFrame, precision: type[np.floating] = np.float64) -> Floats:
        matrix: Floats = np.empty((len(rows), len(self.owners)), precision, order="F")
        columns = iter(matrix.T)
        for name, scaling in self.scalings.items():
            next(columns)[:] = scaling.apply(floats(rows[name]))
        for name in self.flagged:
            next(columns)[:] = rows[name].isna()
        for name, levels in self.levels.items():
            codes = _codes(rows[name], levels)
            for code in range(len(levels)):
                next(columns)[:] = codes == code
        return matrix

    def is_imputed(self, rows: pd.DataFrame) -> Flags:
        """Whether a row has a gap, or a level, that the training rows said nothing about."""
        unlearned = [name for name, scaling in self.scalings.items() if not scaling.flags_missing]
        is_new = [_codes(rows[name], levels) < 0 for name, levels in self.levels.items()]
        has_gap = rows[unlearned].isna().any(axis="columns").to_numpy(bool)
        return np.asarray(np.any([has_gap, *is_new], axis=0))


def of_family(catalogue: Iterable[Feature], *families: str) -> Mapping[str, Feature]:
    return {each.name: each for each in catalogue if set(each.families) & set(families)}


def _common_levels(column: pd.Series) -> list[str]:
    codes, seen = pd.factorize(column)
    counts = pd.Series(np.bincount(codes[codes >= 0]), pd.Index(seen, dtype=object))
    counts = counts.sort_index().sort_values(kind="stable")
    return sorted(counts[counts >= _FEWEST_ROWS_IN_LEVEL].index[-_MOST_LEVELS:])


def _codes(column: pd.Series, levels: list[str]) -> np.ndarray:
    codes, seen = pd.factorize(column)
    return np.append(pd.Index(levels, dtype=object).get_indexer(seen), -1)[codes]
