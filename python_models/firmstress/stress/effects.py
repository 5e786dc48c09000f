"""Turns an ordinary year's accounts into a scenario's, through the accounting identities.

Every step is monotone: a worse economy, a higher rate or a depreciation never raises profit.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from firmstress.stress.lazy import Lazy
from firmstress.warehouse.frames import Floats
from firmstress.warehouse.settings import Settings


def _none() -> Floats:
    return np.zeros(1)


@dataclass(frozen=True)
class Changes:
    """How one year's income differs from the ordinary year's."""

    # As a share of the ordinary year's, and then as an amount on top.
    sales_growth: Floats = field(default_factory=_none)
    sales: Floats = field(default_factory=_none)
    operating_profit: Floats = field(default_factory=_none)
    financial_costs: Floats = field(default_factory=_none)
    # These two cost no cash, and bring no tax relief. A gain is positive.
    value_of_assets: Floats = field(default_factory=_none)
    value_of_currency: Floats = field(default_factory=_none)
    market_value_growth: Floats = field(default_factory=_none)


@dataclass(frozen=True)
class Carried:
    """What the changes of all years so far add up to on the balance sheet."""

    cash: Floats = field(default_factory=_none)
    value_of_assets: Floats = field(default_factory=_none)
    value_of_currency: Floats = field(default_factory=_none)
    borrowed: Floats = field(default_factory=_none)


@dataclass(frozen=True)
class Economy:
    """A year's gaps to an ordinary economy, in the form that multiplies the accounts."""

    sales_growth: Floats
    market_value_growth: Floats
    # A ratio's arcsinh moves by the gap, so the ratio moves with the gap's cosh less 1, and sinh.
    margin_cosh: Floats
    margin_sinh: Floats
    write_offs_cosh: Floats
    write_offs_sinh: Floats

    @classmethod
    def of(cls, gaps: Mapping[str, Floats]) -> Self:
        """From the gap in each of `slopes.CHANNELS`. An absent gap is zero."""
        sales, market_value, margin, write_offs = (
            gaps.get(name, _none()) for name in ("sales", "market_value", "margin", "write_offs")
        )
        return cls(
            np.expm1(sales),
            np.expm1(market_value),
            np.cosh(margin) - 1,
            np.sinh(margin),
            np.cosh(write_offs) - 1,
            np.sinh(write_offs),
        )


class OrdinaryYear:
    """A year's accounts in an ordinary economy, with the terms that all scenarios share."""

    def __init__(self, accounts: Mapping[str, Floats], settings: Settings) -> None:
        self.accounts, self._settings = accounts, settings
        sales, assets = np.maximum(accounts["sales"], 0), accounts["total_assets"]
        profit = accounts["net_profit"]
        margin = accounts["operating_profit"] / np.where(sales > 0, sales, np.inf)
        # A loss does not shrink with sales, since costs cannot fall by more than sales do.
        self._earned = np.clip(margin, 0, 1) * sales
        self._margin, self._return = _shifts(margin, sales), _shifts(profit / assets, assets)
        self._taxable = np.maximum(profit, profit / (1 - settings.tax_rate))
        self._spare_cash = np.maximum(accounts["net_cash"], 0)
        self._has_lender = accounts["financial_debt"] > 0

    def changes_in(self, economy: Economy) -> Changes:
        """How the economy changes the year's income."""
        operating_profit = self._earned * economy.sales_growth
        operating_profit += self._margin[0] * economy.margin_cosh
        operating_profit += self._margin[1] * economy.margin_sinh
        return Changes(
            sales_growth=economy.sales_growth,
            operating_profit=operating_profit,
            value_of_assets=self._return[0] * economy.write_offs_cosh
            + self._return[1] * economy.write_offs_sinh,
            market_value_growth=economy.market_value_growth,
        )

    def in_economy(self, gaps: Mapping[str, Floats]) -> Lazy:
        """The accounts after one year with these gaps to an ordinary economy."""
        return self.close_books(self.changes_in(Economy.of(gaps)), Carried())[0]

    def close_books(self, changes: Changes, last: Carried) -> tuple[Lazy, Carried]:
        """Apply `changes` to the year, and return its accounts and what is carried on.

        Lost profit is paid out of net cash, and then borrowed. A firm with no debt in the ordinary
        year owes it to suppliers, since a year's luck does not give it a lender.
        """
        ordinary, settings = self.accounts, self._settings
        usual_assets, usual_debt = ordinary["total_assets"], ordinary["financial_debt"]
        taxable = self._taxable + (changes.operating_profit - changes.financial_costs)
        taxes = settings.tax_rate * np.maximum(taxable, 0)

        cash = last.cash + (taxable - taxes - ordinary["net_profit"])
        value_of_assets = last.value_of_assets + changes.value_of_assets
        value_of_currency = last.value_of_currency + changes.value_of_currency
        lost = -cash
        spent = np.minimum(lost, self._spare_cash)
        floored = np.maximum(
            usual_assets - spent + value_of_assets, settings.asset_floor * usual_assets
        )
        more_equity = cash + value_of_assets + value_of_currency
        needed = floored - usual_assets - more_equity
        needed *= np.abs(needed) >= 1e-12 * floored
        # A currency gain on debt that has since been repaid is an asset.
        more_debt = np.maximum(needed, -usual_debt)
        unpaid = np.maximum(more_debt, 0) * ~self._has_lender

        totals = Lazy(
            {"taxes": taxes},
            {
                "pretax_profit": lambda: (
                    taxable + changes.value_of_assets + changes.value_of_currency
                ),
                "total_assets": lambda: floored + (more_debt - needed),
                "total_liabilities": lambda: ordinary["total_liabilities"] + more_debt,
            },
        )
        makers = {
            "sales": lambda: (
                ordinary["sales"]
                + (np.maximum(ordinary["sales"], 0) * changes.sales_growth + changes.sales)
            ),
            "operating_profit": lambda: ordinary["operating_profit"] + changes.operating_profit,
            "financial_costs": lambda: ordinary["financial_costs"] + changes.financial_costs,
            "net_profit": lambda: totals["pretax_profit"] - taxes,
            "equity": lambda: totals["total_assets"] - totals["total_liabilities"],
            "financial_debt": lambda: usual_debt + more_debt - unpaid,
            "net_cash": lambda: ordinary["net_cash"] - spent - unpaid,
            "liquid_assets": lambda: np.maximum(ordinary["liquid_assets"] - spent, 0),
            "current_assets": lambda: np.maximum(ordinary["current_assets"] - spent, 0),
            "current_liabilities": lambda: ordinary["current_liabilities"] + unpaid,
            "retained_earnings": lambda: ordinary["retained_earnings"] + more_equity,
            "market_value": lambda: ordinary["market_value"] * (1 + changes.market_value_growth),
        }
        borrowed = (lost - spent) * self._has_lender
        return Lazy(totals, makers), Carried(cash, value_of_assets, value_of_currency, borrowed)


def _shifts(ratio: Floats, base: Floats) -> tuple[Floats, Floats]:
    """What multiplies a gap's cosh less 1, and its sinh, to move the amount `ratio` times `base`.

    The gap is in the arcsinh of ten times the ratio. An extreme ratio moves like 100%.
    """
    bounded = np.clip(ratio, -1, 1)
    return base * bounded, base * np.sqrt(0.01 + bounded**2)
