"""What a scenario's direct shocks, interest rates and exchange rate do in either projection."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from firmstress.warehouse.frames import Floats

_RATE_DRIVERS = ("policy_rate_change", "credit_spread_change", "rate_shock", "spread_shock")


@dataclass(frozen=True)
class Shocks:
    """One year's shocks to sales, costs, rates and the currency, as gaps to a year without them."""

    log_sales: Floats
    log_costs: Floats
    rate_change: Floats
    depreciation: Floats

    @classmethod
    def of(cls, drivers: Mapping[str, Floats]) -> Self:
        currency = log_factor(drivers["exchange_rate_change"])
        currency += log_factor(drivers["exchange_rate_shock"])
        return cls(
            log_factor(drivers["sales_shock"]),
            log_factor(drivers["cost_shock"]),
            sum((drivers[name] for name in _RATE_DRIVERS), np.zeros(1)),
            np.expm1(currency),
        )

    @property
    def move_trading(self) -> bool:
        return bool(self.log_sales.any() or self.log_costs.any())

    def on_trading(self, sales: Floats, costs: Floats, elasticity: Floats) -> tuple[Floats, Floats]:
        """The changes in sales and in operating costs. An amount that is not positive stays."""
        if not self.move_trading:
            return np.zeros_like(sales), np.zeros_like(sales)
        following = costs_following_sales(sales, costs, elasticity, self.log_sales)
        dearer = np.maximum(costs + following, 0) * np.expm1(self.log_costs)
        return np.maximum(sales, 0) * np.expm1(self.log_sales), following + dearer


def costs_following_sales(
    sales: Floats, costs: Floats, elasticity: Floats, log_sales_change: Floats
) -> Floats:
    """The change in costs: by the elasticity, but never by more than a unit for a unit of sales.

    Without that limit, a firm with a large loss would gain from losing its customers.
    """
    follows = (sales > 0) & (costs > 0) & (elasticity > 0)
    sales, costs, power = (np.where(follows, each, 1) for each in (sales, costs, elasticity))
    # At this change in sales, one more unit of them costs exactly a unit.
    with np.errstate(divide="ignore", invalid="ignore"):
        turn = np.nan_to_num(np.log(power * costs / sales) / (1 - power))
    lowest, highest = np.where(power <= 1, turn, -50), np.where(power <= 1, 50, turn)

    def profit(change: Floats | float) -> Floats:
        gainful = np.clip(np.clip(change, lowest, highest), -50, 50)
        return np.asarray(sales * np.exp(gainful) - costs * np.exp(power * gainful))

    gained = profit(log_sales_change) - profit(0)
    return np.where(follows, sales * np.expm1(log_sales_change) - gained, 0)


def log_factor(change: Floats) -> Floats:
    """The log of 1 plus a change, which counts as a fall of 99% at most."""
    # A multiple of a scenario can ask for a fall of over 100%.
    return np.asarray(np.log1p(np.maximum(change, -0.99)))
