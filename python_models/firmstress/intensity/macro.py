"""The macro variables that move the risk factors, in history and along each scenario."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firmstress.frames import Floats, Integers
from firmstress.names import plain_name

# The name that `pd_attribution` uses for the balance-sheet simulation too.
_SHOWN_AS = {"stock_return": "stock_index"}


@dataclass(frozen=True)
class Macro:
    """One country's variables, from the `intensity_macro` model."""

    rows: pd.DataFrame
    # By general name, the column that this country uses.
    columns: dict[str, str]
    start_year: int

    @classmethod
    def of(
        cls, rows: pd.DataFrame, variables: Sequence[str], country: str, start_year: int
    ) -> Self:
        """A column such as `chile_gdp_growth` takes the place of `gdp_growth` for that country."""
        known = set(rows.loc[rows["scenario"].isna(), "variable"])
        wanted = [name.replace("stock_index", "stock_return") for name in variables]
        own = {name: f"{plain_name(country)}_{name}" for name in wanted}
        columns = {name: own[name] if own[name] in known else name for name in wanted}
        return cls(
            rows, {_SHOWN_AS.get(k, k): v for k, v in columns.items() if v in known}, start_year
        )

    def history(self, periods: Integers, steps_per_year: int) -> tuple[Floats, int]:
        """The changes in each step, and the steps in a period at the finest frequency that all
        variables share."""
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
        steps = steps_per_year // frequency
        table = self._table(past[past["periods_per_year"] == frequency])
        return table.reindex(periods // steps).to_numpy(float), steps

    def benchmark(self, years: int) -> pd.DataFrame:
        """Growth stays at its starting rate, and levels do not move."""
        past = self.rows[self.rows["scenario"].isna() & (self.rows["periods_per_year"] == 1)]
        growth = self._table(past).reindex([self.start_year] * years).reset_index(drop=True)
        rates = set(past.loc[past["is_growth"], "variable"])
        return growth.assign(**{k: 0.0 for k, v in self.columns.items() if v not in rates})

    def is_moved_by(self, scenario: str) -> bool:
        given = self.rows.loc[self.rows["scenario"] == scenario, "variable"]
        return bool(given.isin(self.columns.values()).any())

    def path(self, scenario: str, years: int) -> pd.DataFrame:
        """By year ahead. A variable that the scenario never mentions follows the benchmark."""
        own = self.rows[self.rows["scenario"] == scenario]
        ahead = self._table(own).reindex(self.start_year + 1 + np.arange(years))
        given = [name for name, column in self.columns.items() if column in set(own["variable"])]
        return self.benchmark(years).assign(**{name: ahead[name].to_numpy() for name in given})

    def _table(self, rows: pd.DataFrame) -> pd.DataFrame:
        table = rows.pivot(index="number", columns="variable", values="change")
        return table.reindex(columns=list(self.columns.values())).set_axis(
            list(self.columns), axis=1
        )
