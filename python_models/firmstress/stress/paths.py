"""A scenario as the simulation reads it, and its variations for attribution and reverse stress."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Floats, digest, floats

COVARIATE = "macro_covariate"
# By the variable that a user writes. Changes and shocks count from the starting year.
DRIVERS = {
    "gdp_growth": "gdp_growth",
    "policy_rate": "policy_rate_change",
    "inflation": "inflation",
    "credit_boom": "credit_boom",
    "credit_spread": "credit_spread_change",
    "stock_index": "stock_return",
    "exchange_rate": "exchange_rate_change",
    "sales_shock": "sales_shock",
    "cost_shock": "cost_shock",
    "rate_shock": "rate_shock",
    "spread_shock": "spread_shock",
    "exchange_rate_shock": "exchange_rate_shock",
    COVARIATE: COVARIATE,
}
_SAME_VARIABLE = {"stock_return": "stock_index", "credit_to_gdp": "credit_boom"}


@dataclass(frozen=True)
class Path:
    """One scenario's drivers, year by year."""

    # By horizon, and by sector where a shock differs.
    rows: pd.DataFrame

    @classmethod
    def by_scenario(cls, drivers: pd.DataFrame) -> dict[str, Self]:
        return {str(name): cls(rows) for name, rows in drivers.groupby("scenario")}

    @property
    def is_static(self) -> bool:
        """Whether only direct shocks move the firms, so that no regression is needed."""
        return bool("is_static" in self.rows and self.rows["is_static"].any())

    @property
    def do_losses_fade(self) -> bool:
        """Whether a starting loss shrinks, as it does under the reference sensitivities."""
        return bool("do_losses_fade" in self.rows and self.rows["do_losses_fade"].any())

    @cached_property
    def economy(self) -> pd.DataFrame:
        """The variables that all sectors share, with a row per horizon."""
        return self.rows.drop_duplicates("horizon").sort_values("horizon")

    @property
    def key(self) -> str:
        """A key that is equal for paths that move every firm alike."""
        years = [
            # Adding zero turns -0.0 into 0.0.
            (horizon, sectors, (values + 0.0).tolist())
            for horizon, sectors, values in self._by_horizon
        ]
        # A driver that is absent is 0 on the path, and ordinary in the draws.
        given = [name for name in DRIVERS.values() if name in self.rows]
        return digest(self.is_static, self.do_losses_fade, given, years)

    def years(self, sectors: pd.Categorical) -> Iterator[tuple[int, dict[str, Floats]]]:
        """Each horizon, with each driver's value for each firm."""
        for horizon, listed, values in self._by_horizon:
            at = np.zeros(len(sectors), dtype=np.int64)
            if listed is not None:
                at = np.array([listed[each] for each in sectors.categories.tolist()])[sectors.codes]
            yield horizon, dict(zip(DRIVERS.values(), values.take(at, axis=1), strict=True))

    @cached_property
    def _by_horizon(self) -> list[tuple[int, dict[str, int] | None, Floats]]:
        """Each horizon, its sectors' positions, and its values by driver and sector."""
        given = self.rows.reindex(columns=list(DRIVERS.values()), fill_value=0.0)
        values, horizons = given.to_numpy(float, na_value=np.nan), self.rows["horizon"].tolist()
        sectors = self.rows["sector"].tolist() if "sector" in self.rows else None
        found = []
        for horizon in sorted(set(horizons)):
            rows, listed = [at for at, each in enumerate(horizons) if each == horizon], None
            if sectors:
                rows.sort(key=sectors.__getitem__)
                listed = {sectors[row]: at for at, row in enumerate(rows)}
            found.append((horizon, listed, values[rows].T))
        return found

    def start(self, driver: str) -> Floats:
        """A driver's value in the starting year, for each row. It is 0 if it has no such column."""
        column = self.rows.get(f"starting_{driver}")
        return np.zeros(len(self.rows)) if column is None else floats(column)

    @property
    def has_start(self) -> bool:
        """Whether macro gives the starting value of each variable that the scenario moves."""
        moved = [driver for drivers in self.moved(None).values() for driver in drivers]
        return not any(np.isnan(self.start(driver)).any() for driver in moved)

    def moved(self, covariate: str | None) -> dict[str, list[str]]:
        """The variables that leave their start, each with the drivers that it moves."""
        moved: dict[str, list[str]] = {}
        for variable, driver in DRIVERS.items():
            values = floats(self.rows[driver]) if driver in self.rows else np.full(1, np.nan)
            if not np.isnan(values).all() and (values != self.start(driver)).any():
                name = covariate if covariate and variable == COVARIATE else variable
                moved.setdefault(_SAME_VARIABLE.get(name, name), []).append(driver)
        return moved

    def scaled(self, multiple: float, keep: Iterable[str] = ()) -> Self:
        """A copy with each driver `multiple` times as far from its start, but those in `keep`."""
        drivers = [d for d in DRIVERS.values() if d in self.rows and d not in keep]
        return self.changed(
            **{d: (1 - multiple) * self.start(d) + multiple * floats(self.rows[d]) for d in drivers}
        )

    def changed(self, **drivers: Floats | float) -> Self:
        new = pd.DataFrame(drivers, self.rows.index)
        kept = self.rows.drop(columns=list(drivers), errors="ignore")
        return replace(self, rows=pd.concat([kept, new], axis="columns"))
