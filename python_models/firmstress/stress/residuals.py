"""The equations' residuals, resampled jointly from past firm-years like the firm at hand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firmstress.default_risk.learning import by_firm_and_year
from firmstress.frames import Floats, Integers, floats
from firmstress.stress.equations import SPECIFICATIONS, Equation

_FEWEST_IN_POOL = 50
_CELLS = 3 * 2 * 3 * 2
# Irrational steps, one for each horizon, spread a firm's draws evenly whatever their number.
_STEPS = np.sqrt([p for p in range(2, 600) if all(p % d for d in range(2, p))]) % 1
# Pools are sorted by this, so that each firm meets good and bad years in due proportion.
_HARM = {
    "sales": -1.0,
    "costs": 1.0,
    "leverage": 0.5,
    "market_value": -0.25,
    "equity": -0.5,
    "other_result": -1,
}


@dataclass(frozen=True)
class Residuals:
    """Small, loss-making and indebted firms have wider errors, so each kind has its own pool."""

    by_equation: Mapping[str, Floats]
    size_limits: Floats
    high_leverage: float
    first_in_pool: Integers
    pool_sizes: Integers

    @classmethod
    def of(
        cls, panel: pd.DataFrame, equations: Mapping[str, Equation], winsor_share: float
    ) -> Self | None:
        """None when the panel has too few whole rows."""
        needed = {SPECIFICATIONS[name].outcome for name in equations if name != "market_value"}
        needed |= {t for name in equations for t in equations[name].terms if t.startswith("lag_")}
        needed |= {"gdp_growth"}
        rows = by_firm_and_year(panel, panel[list(needed)].notna().all(axis="columns"))
        if len(rows) < _FEWEST_IN_POOL or "sales" not in equations:
            return None
        values = {str(name): floats(rows[name]) for name in rows.select_dtypes("float")}
        sectors = pd.Categorical(rows["sector"])
        errors = {}
        for name, equation in equations.items():
            outcome = rows[SPECIFICATIONS[name].outcome]
            limited = outcome.clip(*outcome.quantile([winsor_share, 1 - winsor_share]))
            error = limited - equation.predict(values, sectors)
            errors[name] = floats(error - error.mean())

        leverage = rows["lag_debt_to_lagged_assets"]
        size_limits = floats(rows["lag_log_assets"].quantile([1 / 3, 2 / 3]))
        high_leverage = float(leverage.quantile(2 / 3))
        is_listed = np.isfinite(errors.get("market_value", np.full(len(rows), np.nan)))
        cells = _cells(values, is_listed, size_limits, high_leverage)
        errors = {name: np.nan_to_num(error) for name, error in errors.items()}
        by_harm = np.argsort(sum(_HARM[name] * errors[name] for name in errors), kind="stable")

        pools = []
        for cell in range(_CELLS):
            options = (cells == cell, is_listed == bool(cell % 2), np.full(len(rows), True))
            chosen = next(each for each in options if each.sum() >= _FEWEST_IN_POOL)
            pools.append(by_harm[chosen[by_harm]])
        sizes, order = np.array([len(pool) for pool in pools]), np.concatenate(pools)
        pooled = {name: error[order] for name, error in errors.items()}
        return cls(pooled, size_limits, high_leverage, sizes.cumsum() - sizes, sizes)

    def draw(
        self, values: Mapping[str, Floats], is_listed: np.ndarray, positions: Floats
    ) -> dict[str, Floats]:
        cells = _cells(values, is_listed, self.size_limits, self.high_leverage)
        at = self.first_in_pool[cells] + (positions * self.pool_sizes[cells]).astype(np.int64)
        return {name: errors[at] for name, errors in self.by_equation.items()}


def offsets(firm_ids: pd.Series, horizon: int, seed: int) -> Floats:
    """A uniform number for each firm, which depends on no other firm and on no scenario."""
    key = f"{seed:012d}{horizon:04d}"
    hashed = pd.util.hash_array(firm_ids.to_numpy(object), hash_key=key, categorize=False)
    return np.asarray((hashed >> np.uint64(11)) / 2.0**53)


def positions(offsets: Floats, draws: range, horizon: int) -> Floats:
    """Uniform numbers by draw and then firm."""
    return np.asarray((np.add.outer(np.array(draws) * _STEPS[horizon - 1], offsets) % 1).ravel())


def _cells(
    values: Mapping[str, Floats], is_listed: np.ndarray, size_limits: Floats, high_leverage: float
) -> Integers:
    size = np.searchsorted(size_limits, values["lag_log_assets"])
    leverage = values["lag_debt_to_lagged_assets"]
    debt = (leverage > 0.01).astype(np.int64) + (leverage > max(high_leverage, 0.01))
    return np.asarray(
        ((size * 2 + (values["lag_profit_to_lagged_assets"] < 0)) * 3 + debt) * 2 + is_listed
    )
