"""Turns an ordinary year's accounts into a scenario's, through the accounting identities.

Every step is monotone: a worse economy, a higher rate or a depreciation never raises profit.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from firmstress.stress.states import Amounts
from firmstress.warehouse.frames import Floats
from firmstress.warehouse.settings import Settings


def _none() -> Floats:
    return np.zeros(1)


@dataclass(frozen=True)
class Changes:
    """How one year's income differs from the ordinary year's."""

    sales: Floats = field(default_factory=_none)
    operating_profit: Floats = field(default_factory=_none)
    financial_costs: Floats = field(default_factory=_none)
    # These two cost no cash, and bring no tax relief. A gain is positive.
    value_of_assets: Floats = field(default_factory=_none)
    value_of_currency: Floats = field(default_factory=_none)
    log_market_value: Floats = field(default_factory=_none)


@dataclass(frozen=True)
class Carried:
    """What the changes of all years so far add up to on the balance sheet."""

    cash: Floats = field(default_factory=_none)
    value_of_assets: Floats = field(default_factory=_none)
    value_of_currency: Floats = field(default_factory=_none)
    borrowed: Floats = field(default_factory=_none)


def economy_changes(ordinary: Mapping[str, Floats], gaps: Mapping[str, Floats]) -> Changes:
    """How the economy changes a year's income, given its gap in each of `slopes.CHANNELS`.

    An absent gap is zero.
    """
    sales, assets = np.maximum(ordinary["sales"], 0), ordinary["total_assets"]
    margin = np.divide(ordinary["operating_profit"], sales, np.zeros(len(sales)), where=sales > 0)
    more_sales = sales * np.expm1(gaps.get("sales", 0))
    # A loss does not shrink with sales, since costs cannot fall by more than sales do.
    earned = np.clip(margin, 0, 1) * more_sales
    return Changes(
        sales=more_sales,
        operating_profit=earned + sales * _shift(margin, gaps.get("margin", 0)),
        value_of_assets=assets * _shift(ordinary["net_profit"] / assets, gaps.get("write_offs", 0)),
        log_market_value=gaps.get("market_value", _none()),
    )


def _shift(ratio: Floats, gap: Floats | float) -> Floats:
    """The change in a ratio whose arcsinh moves by `gap`. An extreme one moves like 100%."""
    scaled = 10 * np.clip(ratio, -1, 1)
    return np.asarray((scaled * (np.cosh(gap) - 1) + np.sqrt(1 + scaled**2) * np.sinh(gap)) / 10)


def close_books(
    ordinary: Mapping[str, Floats], changes: Changes, last: Carried, settings: Settings
) -> tuple[Amounts, Carried]:
    """Apply `changes` to an ordinary year, and return its accounts and what is carried on.

    Lost profit is paid out of net cash, and then borrowed. A firm with no debt in the ordinary year
    owes it to suppliers, since a year's luck does not give it a lender.
    """
    profit, rate = ordinary["net_profit"], settings.tax_rate
    taxable = np.where(profit > 0, profit / (1 - rate), profit)
    taxable += changes.operating_profit - changes.financial_costs
    taxes = rate * np.maximum(taxable, 0)
    pretax_profit = taxable + changes.value_of_assets + changes.value_of_currency

    cash = last.cash + (taxable - taxes - profit)
    value_of_assets = last.value_of_assets + changes.value_of_assets
    value_of_currency = last.value_of_currency + changes.value_of_currency
    spent = np.minimum(-cash, np.maximum(ordinary["net_cash"], 0))
    lowest = settings.asset_floor * ordinary["total_assets"]
    assets = np.maximum(ordinary["total_assets"] - spent + value_of_assets, lowest)
    more_equity = cash + value_of_assets + value_of_currency
    more_debt = assets - ordinary["total_assets"] - more_equity
    more_debt[np.abs(more_debt) < 1e-12 * assets] = 0
    # A currency gain on debt that has since been repaid is an asset.
    repaid = np.maximum(-more_debt - ordinary["financial_debt"], 0)
    more_debt, assets = more_debt + repaid, assets + repaid

    liabilities, has_lender = (
        ordinary["total_liabilities"] + more_debt,
        ordinary["financial_debt"] > 0,
    )
    unpaid = np.where(has_lender, 0, np.maximum(more_debt, 0))
    amounts = {
        "sales": ordinary["sales"] + changes.sales,
        "operating_profit": ordinary["operating_profit"] + changes.operating_profit,
        "financial_costs": ordinary["financial_costs"] + changes.financial_costs,
        "pretax_profit": pretax_profit,
        "taxes": taxes,
        "net_profit": pretax_profit - taxes,
        "total_assets": assets,
        "total_liabilities": liabilities,
        "equity": assets - liabilities,
        "financial_debt": np.maximum(ordinary["financial_debt"] + more_debt - unpaid, 0),
        "net_cash": ordinary["net_cash"] - spent - unpaid,
        "liquid_assets": np.maximum(ordinary["liquid_assets"] - spent, 0),
        "current_assets": np.maximum(ordinary["current_assets"] - spent, 0),
        "current_liabilities": ordinary["current_liabilities"] + unpaid,
        "retained_earnings": ordinary["retained_earnings"] + more_equity,
        "market_value": ordinary["market_value"] * np.exp(changes.log_market_value),
    }
    return amounts, Carried(cash, value_of_assets, value_of_currency, (-cash - spent) * has_lender)
