"""Turns firm-years into a classifier's matrix, using only what the training rows showed."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firmstress.frames import Floats, floats

# Whether the firm defaulted in the year of the accounts: the paper's lagged default.
IN_DEFAULT = "is_in_default"
# Every other column of a panel is a feature, so a ratio added in SQL needs no change here.
_NOT_FEATURES = {"firm_id", "fiscal_year", "sector", "sample", "outcome"}


@dataclass(frozen=True)
class Scaling:
    lower_limit: float
    upper_limit: float
    median: float
    deviation: float
    flags_missing: bool

    @classmethod
    def learn(cls, values: Floats, winsor_share: float) -> Self:
        known = values[~np.isnan(values)]
        lower, upper, median = np.quantile(known, [winsor_share, 1 - winsor_share, 0.5])
        # Winsorising would erase a rare dummy.
        if lower == upper:
            lower, upper = known.min(), known.max()
        deviation = np.clip(known, lower, upper).std() or 1.0
        return cls(lower, upper, median, deviation, flags_missing=len(known) < len(values))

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
                name: Scaling.learn(floats(training[name]), winsor_share)
                for name in training.columns
                if name not in _NOT_FEATURES and training[name].nunique() > 1
            },
            sorted(training["sector"].unique()),
        )

    def raw(self, rows: pd.DataFrame) -> Floats:
        """As observed, with NaN for missing: trees need no more."""
        largest = float(np.finfo(np.float32).max)
        columns = [np.clip(floats(rows[name]), -largest, largest) for name in self.scalings]
        return self._with_sectors(columns, rows)

    def standardised(self, rows: pd.DataFrame) -> Floats:
        """Winsorised and scaled. A missing value becomes the median, beside a dummy for it."""
        columns = [
            column
            for name, scaling in self.scalings.items()
            for column in scaling.apply(floats(rows[name]))
        ]
        return self._with_sectors(columns, rows)

    def _with_sectors(self, columns: list[Floats], rows: pd.DataFrame) -> Floats:
        dummies = [floats(rows["sector"] == sector) for sector in self.sectors]
        return np.column_stack(columns + dummies)
