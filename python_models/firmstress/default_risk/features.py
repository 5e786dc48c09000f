"""Turns firm-years into a classifier's matrix, using only what the training rows showed."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from firmstress.frames import Floats, floats
from firmstress.settings import Settings

# Whether the firm defaulted in the year of the accounts: the paper's lagged default.
IN_DEFAULT = "is_in_default"
# Every other column of a panel is a feature, so a ratio added in SQL needs no change here.
_NOT_FEATURES = {"firm_id", "fiscal_year", "sector", "sample", "outcome"}
# What a missing value says about risk is learned only where this many defaults are seen or expected
# among such rows. With fewer, trees would send them down an arbitrary branch.
_DEFAULTS_TO_LEARN_FROM = 5


def with_covariates(panel: DuckDBPyRelation, settings: Settings) -> pd.DataFrame:
    """The panel with a column for each of the user's own features, which SQL passes as a list."""
    own = [
        f'covariates[{at}] as "input_{name}"' for at, name in enumerate(settings.pd_covariates, 1)
    ]
    frame: pd.DataFrame = panel.project(", ".join(["* exclude (covariates)", *own])).df()
    return frame


@dataclass(frozen=True)
class Scaling:
    lower_limit: float
    upper_limit: float
    median: float
    deviation: float
    flags_missing: bool

    @classmethod
    def learn(cls, values: Floats, outcome: Floats, winsor_share: float) -> Self:
        is_missing = np.isnan(values)
        known = values[~is_missing]
        lower, upper, median = np.quantile(known, [winsor_share, 1 - winsor_share, 0.5])
        # Winsorising would erase a rare dummy.
        if lower == upper:
            lower, upper = known.min(), known.max()
        deviation = np.clip(known, lower, upper).std() or 1.0
        defaults = max(outcome[is_missing].sum(), is_missing.sum() * outcome.mean())
        return cls(lower, upper, median, deviation, bool(defaults >= _DEFAULTS_TO_LEARN_FROM))

    def fill(self, values: Floats) -> Floats:
        return values if self.flags_missing else np.where(np.isnan(values), self.median, values)

    def apply(self, values: Floats) -> list[Floats]:
        is_missing = np.isnan(values)
        scaled = (
            np.clip(values, self.lower_limit, self.upper_limit) - self.median
        ) / self.deviation
        imputed = np.where(is_missing, 0, scaled)
        return [imputed, is_missing.astype(np.float64)] if self.flags_missing else [imputed]


@dataclass(frozen=True)
class Features:
    scalings: dict[str, Scaling]
    sectors: list[str]

    @classmethod
    def learn(cls, training: pd.DataFrame, winsor_share: float) -> Self:
        return cls(
            {
                name: Scaling.learn(
                    floats(training[name]), floats(training["outcome"]), winsor_share
                )
                for name in training.columns
                if name not in _NOT_FEATURES and training[name].nunique() > 1
            },
            sorted(training["sector"].unique()),
        )

    def raw(self, rows: pd.DataFrame) -> Floats:
        """As observed, with NaN where missing means something: trees need no more."""
        largest = float(np.finfo(np.float32).max)
        columns = [
            np.clip(scaling.fill(floats(rows[name])), -largest, largest)
            for name, scaling in self.scalings.items()
        ]
        return self._with_sectors(columns, rows)

    def standardised(self, rows: pd.DataFrame) -> Floats:
        """Winsorised and scaled. A missing value becomes the median, beside a dummy for it."""
        columns = [
            column
            for name, scaling in self.scalings.items()
            for column in scaling.apply(floats(rows[name]))
        ]
        return self._with_sectors(columns, rows)

    def is_imputed(self, rows: pd.DataFrame) -> pd.Series:
        """Whether a row lacks a feature whose absence the training rows said nothing about."""
        unlearned = [name for name, scaling in self.scalings.items() if not scaling.flags_missing]
        return rows[unlearned].isna().any(axis="columns")

    def _with_sectors(self, columns: list[Floats], rows: pd.DataFrame) -> Floats:
        dummies = [floats(rows["sector"] == sector) for sector in self.sectors]
        return np.column_stack(columns + dummies)
