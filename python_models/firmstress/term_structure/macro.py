"""The macro variables that move the risk factors, in history and along each scenario."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Flags, Floats, Integers
from firmstress.warehouse.names import plain_name

# The name that `pd_attribution` uses for the balance-sheet simulation too.
_SHOWN_AS = {"stock_return": "stock_index"}
_HELPS_FIRMS = re.compile(r"(gdp_growth|stock_index|stock_return)$")
_INTEREST_RATE = re.compile(r"((policy|interest|lending|prime|mortgage|treasury)_rate|_yield)$")
_HURTS_FIRMS = re.compile(rf"(unemployment|unemployment_rate|_spread)$|{_INTEREST_RATE.pattern}")


@dataclass(frozen=True)
class Macro:
    """One country's variables, from the `term_structure_macro` model."""

    rows: pd.DataFrame
    # By general name, the column that this country uses.
    columns: dict[str, str]
    start_year: int
    _histories: dict[int, tuple[pd.DataFrame, int]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, rows: pd.DataFrame, variables: Sequence[str], country: str, start_year: int
    ) -> Self:
        """Pick the column that `country` uses for each of `variables`.

        A column such as `chile_gdp_growth` takes the place of `gdp_growth` for that country.
        """
        known = set(rows.loc[rows["scenario"].isna(), "variable"])
        wanted = [name.replace("stock_index", "stock_return") for name in variables]
        own = {name: f"{plain_name(country)}_{name}" for name in wanted}
        columns = {name: own[name] if own[name] in known else name for name in wanted}
        return cls(
            rows, {_SHOWN_AS.get(k, k): v for k, v in columns.items() if v in known}, start_year
        )

    @property
    def directions(self) -> Floats:
        """For each variable, 1 when a rise cannot hurt firms, -1 when it cannot help, else 0."""
        return self._matches(_HELPS_FIRMS).astype(float) - self._matches(_HURTS_FIRMS)

    @property
    def is_rate(self) -> Flags:
        """For each variable, whether it is an interest rate."""
        return self._matches(_INTEREST_RATE)

    def moves(self, path: Floats, periods: Integers, steps_per_year: int) -> Floats:
        """How far each variable has moved along `path`, by step from 0.

        A move counts beyond the usual change in the past `periods`. An interest rate counts only
        while it is above its start.
        """
        usual = np.nanmean(self.history(periods[1:], steps_per_year)[0], axis=0)
        changes = (path - np.where(self.is_rate, 0, usual)).repeat(steps_per_year, axis=0)
        moves = np.pad(changes.cumsum(axis=0), ((1, 0), (0, 0)))
        # Rates are cut because times are bad, so a cut is no sign of relief.
        return np.where(self.is_rate, moves.clip(min=0), moves)

    def history(self, periods: Integers, steps_per_year: int) -> tuple[Floats, int]:
        """The variables' past changes by step, and the number of steps in one of their periods.

        A period is at the finest frequency that all variables share.
        """
        if steps_per_year not in self._histories:
            self._histories[steps_per_year] = self._finest_history(steps_per_year)
        table, steps = self._histories[steps_per_year]
        return table.reindex(periods // steps).to_numpy(float), steps

    def benchmark(self, years: int) -> pd.DataFrame:
        """The yearly changes if growth stays at its starting rate, and levels do not move."""
        return self._start.iloc[[0] * years].reset_index(drop=True)

    def is_moved_by(self, scenario: str) -> bool:
        given = self.rows.loc[self.rows["scenario"] == scenario, "variable"]
        return bool(given.isin(self.columns.values()).any())

    def path(self, scenario: str, years: int) -> pd.DataFrame:
        """The variables' changes under `scenario`, by year ahead.

        A variable that the scenario never mentions follows the benchmark.
        """
        own = self.rows[self.rows["scenario"] == scenario]
        ahead = self._table(own).reindex(self.start_year + 1 + np.arange(years))
        given = [name for name, column in self.columns.items() if column in set(own["variable"])]
        return self.benchmark(years).assign(**{name: ahead[name].to_numpy() for name in given})

    @cached_property
    def _start(self) -> pd.DataFrame:
        past = self.rows[self.rows["scenario"].isna() & (self.rows["periods_per_year"] == 1)]
        growth = self._table(past).reindex([self.start_year])
        rates = set(past.loc[past["is_growth"], "variable"])
        return growth.assign(**{k: 0.0 for k, v in self.columns.items() if v not in rates})

    def _finest_history(self, steps_per_year: int) -> tuple[pd.DataFrame, int]:
        past = self.rows[self.rows["scenario"].isna()]
        frequency = next(
            (
                each
                for each in (12, 4)
                if each <= steps_per_year
                and set(self.columns.values())
                <= set(past.loc[past["periods_per_year"] == each, "variable"])
            ),
            1,
        )
        return self._table(past[past["periods_per_year"] == frequency]), steps_per_year // frequency

    def _matches(self, pattern: re.Pattern[str]) -> Flags:
        return np.array([bool(pattern.search(name)) for name in self.columns], bool)

    def _table(self, rows: pd.DataFrame) -> pd.DataFrame:
        table = rows.pivot(index="number", columns="variable", values="change")
        return table.reindex(columns=list(self.columns.values())).set_axis(
            list(self.columns), axis=1
        )
