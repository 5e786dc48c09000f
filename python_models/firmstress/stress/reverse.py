"""Reverse stress: how bad things must get before a limit is passed."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import pandas as pd
import pyarrow as pa

from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector
from firmstress.stress.setup import StressTest, of_kind
from firmstress.warehouse.frames import records
from firmstress.warehouse.workers import run_jobs

_MULTIPLES = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5)
_PRECISION = 0.01
_GDP_GROWTH = (0.02, 0, -0.02, -0.04, -0.06, -0.08)
_RATE_CHANGES = (0, 0.02, 0.04, 0.06)
_GRID_YEARS = 2
_SCHEMA = pa.schema(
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


@dataclass(frozen=True)
class _Limit:
    projector: Projector
    thin_cover: str
    measure: str
    value: float

    def peak(self, path: Path, **labels: Any) -> dict[str, Any]:
        by_horizon = self._debt(path) if self.measure == "debt_at_risk" else self._defaults(path)
        return labels | {
            "measure": self.measure,
            "limit_value": self.value,
            "peak_value": by_horizon.max(),
            "peak_horizon": by_horizon.idxmax(),
            "is_breached": bool(by_horizon.max() > self.value),
        }

    def smallest_multiple(self, scenario: str, path: Path) -> dict[str, Any]:
        """Find the smallest multiple of a scenario that passes the limit.

        It steps up to the first breach, since risk need not rise all the way, and then bisects.
        """
        safe = 0.0
        for multiple in _MULTIPLES:
            found = self.peak(path.scaled(multiple), scenario=scenario, multiple=multiple)
            if found["is_breached"]:
                break
            safe = multiple
        else:
            return found | {"multiple": None}
        while found["multiple"] - safe > _PRECISION:
            middle = (safe + found["multiple"]) / 2
            tried = self.peak(path.scaled(middle), scenario=scenario, multiple=middle)
            found, safe = (tried, safe) if tried["is_breached"] else (found, middle)
        return found

    def _debt(self, path: Path) -> pd.Series:
        """The share of the survivors' debt with thin cover."""
        projector, scoring = self.projector, self.projector.scoring
        # PDs matter here only where a default removes the firm.
        if not (scoring and scoring.is_absorbing and projector.simulator.draws):
            projector = replace(projector, scoring=None)
        sums = []
        for year in projector.years(path, {"thin_cover": self.thin_cover}):
            debt = year["financial_debt"] * year["survival"]
            sums.append((year["horizon"].iloc[0], debt.sum(), (debt * year["thin_cover"]).sum()))
        totals = pd.DataFrame(sums, columns=["horizon", "financial_debt", "thin"])
        totals = totals.groupby("horizon").sum()
        return (totals["thin"] / totals["financial_debt"]).fillna(0)

    def _defaults(self, path: Path) -> pd.Series:
        """Each year's expected defaults, as a share of the starting firms."""
        sums = [
            (year["horizon"].iloc[0], year["expected_default"].sum(), len(year))
            for year in self.projector.years(path, {})
        ]
        totals = (
            pd.DataFrame(sums, columns=["horizon", "defaults", "rows"]).groupby("horizon").sum()
        )
        return totals["defaults"] / totals["rows"]


def reverse_stress(test: StressTest) -> pa.Table:
    """Find what multiple of each scenario, and what GDP growth and rates, pass each limit.

    Returns a row per limit and scenario, and with no scenario a row per limit and point of the
    grid.
    """
    given = {"debt_at_risk": test.settings.debt_at_risk_limit}
    projector, paths = test.headline
    if projector.scoring is not None:
        given["expected_defaults"] = test.settings.expected_defaults_limit
    thin_cover = of_kind(test.measures, "condition")["thin_cover"]
    projector = projector.for_many_scenarios()
    limits = [_Limit(projector, thin_cover, k, v) for k, v in given.items() if v is not None]
    paths = {name: path for name, path in paths.items() if path.has_start}
    jobs = [partial(limit.smallest_multiple, *each) for limit in limits for each in paths.items()]

    for path in [each for each in paths.values() if not each.is_static][:1]:
        first_year = path.scaled(0).rows.query("horizon == 1")
        calm = Path(pd.concat(first_year.assign(horizon=h + 1) for h in range(_GRID_YEARS)))
        for limit, growth, rate in product(limits, _GDP_GROWTH, _RATE_CHANGES):
            point = {"gdp_growth": growth, "policy_rate_change": rate}
            jobs.append(partial(limit.peak, calm.changed(**point), **point))
    return records(run_jobs("reverse stress", jobs, test.settings), _SCHEMA)
