"""Reverse stress: how bad things must get before a limit is passed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector
from firmstress.stress.setup import StressTest, of_kind
from firmstress.warehouse.frames import Floats
from firmstress.warehouse.reuse import Job, ResultCache

_MULTIPLES = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5)
_PRECISION, _GUESSES = 0.01, 4
_GDP_GROWTH = (0.02, 0, -0.02, -0.04, -0.06, -0.08)
_RATE_CHANGES = (0, 0.02, 0.04, 0.06)
_GRID_YEARS = 2
# About 2.5 GB. Some fifty runs share these draws.
_ROWS_KEPT = 13_000_000
SCHEMA = pa.schema(
    {
        "measure": pa.string(),
        "limit_value": pa.float64(),
        "scenario": pa.string(),
        "multiple": pa.float64(),
        "gdp_growth": pa.float64(),
        "policy_rate_change": pa.float64(),
        "peak_value": pa.float64(),
        "peak_horizon": pa.int32(),
        "is_breached": pa.bool_(),
    }
)

_Peak = dict[str, Any]


@dataclass(frozen=True)
class _Limit:
    projector: Projector
    thin_cover: str
    measure: str
    value: float

    def peak(self, path: Path, multiple: float | None = None) -> _Peak:
        """The measure's worst year along `path`, or along a `multiple` of it."""
        path = path if multiple is None else path.scaled(multiple)
        shares = self._debt(path) if self.measure == "debt_at_risk" else self._defaults(path)
        return {"multiple": multiple, "peak_value": shares.max(), "peak_horizon": shares.idxmax()}

    def smallest_multiple(self, path: Path) -> _Peak:
        """Find the smallest multiple of a scenario that passes the limit.

        It steps up to the first breach, since risk need not rise all the way, and then closes in.
        """
        safe = None
        for multiple in _MULTIPLES:
            found = self.peak(path, multiple)
            if found["peak_value"] > self.value:
                return self._between(path, safe, found) if safe else found
            safe = found
        return found | {"multiple": None}

    def _between(self, path: Path, safe: _Peak, found: _Peak) -> _Peak:
        """The first breach between these two, among the multiples that bisection would try."""
        step = found["multiple"] - safe["multiple"]
        while step > _PRECISION:
            step /= 2
        guesses = 0
        while (steps := round((found["multiple"] - safe["multiple"]) / step)) > 1:
            # A straight line usually hits it at once, but would creep towards a sudden jump.
            share = (self.value - safe["peak_value"]) / (found["peak_value"] - safe["peak_value"])
            ahead = min(int(share * steps) + 1, steps - 1) if guesses < _GUESSES else steps // 2
            tried, guesses = self.peak(path, safe["multiple"] + ahead * step), guesses + 1
            found, safe = (tried, safe) if tried["peak_value"] > self.value else (found, tried)
        return found

    def _debt(self, path: Path) -> pd.Series:
        """The share of the survivors' debt with thin cover."""
        projector, scoring = self.projector, self.projector.scoring
        # PDs matter here only where a default removes the firm.
        if not (scoring and scoring.is_absorbing and projector.simulator.draws):
            projector = replace(projector, scoring=None)
        sums = []
        for year in projector.project(path, {"thin_cover": self.thin_cover}):
            debt = year["financial_debt"] * year["survival"]
            sums.append((year.horizon, _total(debt * year["thin_cover"]), _total(debt)))
        return _shares(sums)

    def _defaults(self, path: Path) -> pd.Series:
        """Each year's expected defaults, as a share of the starting firms."""
        return _shares(
            [
                (year.horizon, _total(year["expected_default"]), year["expected_default"].size)
                for year in self.projector.project(path, {})
            ]
        )


def _total(values: Floats) -> float:
    total = float(values.sum())
    # NaN is rare, and leaving it out takes several times as long.
    return float(np.nansum(values)) if np.isnan(total) else total


def _shares(sums: Sequence[tuple[int, float, float]]) -> pd.Series:
    """Each horizon's share, from rows of a horizon, a part and its whole. Of nothing it is 0."""
    horizons, parts, wholes = zip(*sums, strict=True)
    part, whole = (np.bincount(horizons, each) for each in (parts, wholes))
    return pd.Series(part / np.where(whole > 0, whole, np.inf)).iloc[min(horizons) :]


def reverse_stress(test: StressTest, cache: ResultCache) -> pa.Table:
    """Find what multiple of each scenario, and what GDP growth and rates, pass each limit.

    Returns a row per limit and scenario, and with no scenario a row per limit and point of the
    grid.
    """
    given = {"debt_at_risk": test.settings.debt_at_risk_limit}
    projector, paths = test.headline
    if projector.scoring is not None:
        given["expected_defaults"] = test.settings.expected_defaults_limit
    thin_cover = of_kind(test.measures, "condition")["thin_cover"]
    projector = projector.keeping(_ROWS_KEPT)
    limits = [_Limit(projector, thin_cover, k, v) for k, v in given.items() if v is not None]
    paths = {name: path for name, path in paths.items() if path.has_start}
    runs: list[tuple[_Limit, dict[str, Any], object, Callable[[], _Peak]]] = []
    for limit, (name, path) in product(limits, paths.items()):
        inputs = limit.value, path.key, path.scaled(0).key
        runs.append((limit, {"scenario": name}, inputs, partial(limit.smallest_multiple, path)))
    for path in [each for each in paths.values() if not each.is_static][:1]:
        first_year = path.scaled(0).rows.query("horizon == 1")
        calm = Path(pd.concat(first_year.assign(horizon=h + 1) for h in range(_GRID_YEARS)))
        for limit, growth, rate in product(limits, _GDP_GROWTH, _RATE_CHANGES):
            point = {"gdp_growth": growth, "policy_rate_change": rate}
            kept_up = calm.changed(**point)
            runs.append((limit, point, kept_up.key, partial(limit.peak, kept_up)))

    jobs = [
        Job((test.inputs, limit.measure, inputs), partial(_as_table, work))
        for limit, _, inputs, work in runs
    ]
    rows = []
    for (limit, labels, *_), found in zip(runs, cache.run("reverse stress", jobs), strict=True):
        row = found.to_pylist()[0] | labels | {"measure": limit.measure, "limit_value": limit.value}
        rows.append(row | {"is_breached": row["peak_value"] > limit.value})
    return pa.Table.from_pylist(rows, SCHEMA)


def _as_table(work: Callable[[], _Peak]) -> pa.Table:
    return pa.Table.from_pylist([work()], SCHEMA)
