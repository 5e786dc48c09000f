"""The rows that a monthly model is fitted on, as arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from firmstress.warehouse.frames import Flags, Floats

# Borrowers' months, with an array for each column.
Months = Mapping[str, Any] | pd.DataFrame


@dataclass(frozen=True)
class Rows:
    """Training rows, in order of their cell of industry and leverage, and then of their firm."""

    terms: Sequence[str]
    # An array for each term.
    columns: Sequence[Floats]
    outcome: Flags
    firms: NDArray[np.int32]
    industries: Sequence[str]
    # The rows of each cell, whose number is twice the industry's, and 1 more for high leverage.
    cells: Sequence[slice]
    # The precision of a normal prior on the slopes, for dummies that may split the outcomes.
    prior: float = 0

    @classmethod
    def of(cls, months: Months, terms: Sequence[str], prior: float = 0) -> Self:
        """Take the rows, leaving out terms that are missing or constant.

        Months that are in order already are not copied.
        """
        industry = pd.Categorical(months["industry"])
        industry = industry.set_categories(sorted(industry.unique()))
        cells = 2 * industry.codes.astype(np.int32) + np.asarray(months["is_leveraged"], bool)
        edges = np.r_[0, np.bincount(cells, minlength=2 * len(industry.categories)).cumsum()]
        firms, steps = np.asarray(months["firm_key"], np.int32), np.diff(cells)
        is_in_order = ((steps > 0) | (steps == 0) & (firms[1:] >= firms[:-1])).all()
        order = (
            slice(None)
            if is_in_order
            else (cells.astype(np.int64) << 32 | firms).argsort(kind="stable")
        )
        columns = {name: _numbers(months[name]) for name in terms}
        kept = {name: each[order] for name, each in columns.items() if _varies(each)}
        return cls(
            list(kept),
            list(kept.values()),
            np.asarray(months["outcome"], bool)[order],
            firms[order],
            list(industry.categories),
            [slice(*ends) for ends in pairwise(edges)],
            prior,
        )

    def __len__(self) -> int:
        return len(self.outcome)

    def in_cell(self, cell: int) -> "Rows":
        """One cell's rows, with the terms that vary there."""
        part = self.cells[cell]
        own = {name: each[part] for name, each in zip(self.terms, self.columns, strict=True)}
        own = {name: each for name, each in own.items() if _varies(each)}
        outcome, whole = self.outcome[part], [slice(0, part.stop - part.start)]
        return Rows(list(own), list(own.values()), outcome, self.firms[part], [], whole, self.prior)

    def every(self, stride: int) -> Self:
        """Every n-th row."""
        return replace(
            self,
            columns=[each[::stride].copy() for each in self.columns],
            outcome=self.outcome[::stride],
            firms=self.firms[::stride],
            cells=[slice(-(-c.start // stride), -(-c.stop // stride)) for c in self.cells],
        )

    def firms_in_rarer_outcome(self, cells: slice = slice(None)) -> int:
        """The number of firms in `cells` that default, or of those that do not if that is less."""
        seen = np.zeros((2, self.firms.max(initial=0) + 1), bool)
        for part in self.cells[cells]:
            seen[self.outcome[part].view(np.uint8), self.firms[part]] = True
        return int(seen.sum(axis=1).min())


def _numbers(column: Any) -> Floats:
    """A column as numbers. Single floats and the small integers of flags stay as they are."""
    values = np.asarray(column)
    return values if values.dtype.kind in "fu" else values.astype(np.float64)


def _varies(values: Floats) -> bool:
    """False too if any value is missing."""
    return bool(len(values) and values.min() < values.max())
