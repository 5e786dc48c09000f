"""Moves all firms' accounts on by one year, under the accounting rules.

These are equations 1 to 9, with footnote 6, of Cuesta-Mora and Gómez (2025).
"""

from dataclasses import dataclass

import numpy as np

from firmstress.stress.opening import Opening
from firmstress.warehouse.frames import Flags, Floats
from firmstress.warehouse.settings import Settings


@dataclass(frozen=True)
class Accounts:
    sales: Floats
    operating_costs: Floats
    operating_profit: Floats
    financial_costs: Floats
    pretax_profit: Floats
    taxes: Floats
    net_profit: Floats
    equity: Floats
    net_cash: Floats
    financial_debt: Floats
    total_liabilities: Floats
    total_assets: Floats


@dataclass(frozen=True)
class Drivers:
    """What the regressions and the scenario say about the year."""

    sales: Floats
    operating_costs: Floats
    debt_to_lagged_assets: Floats
    regression_weight: Floats
    # Since the starting year, not since last year.
    rate_change: Floats
    # The rise in the value of foreign-currency debt: a loss that costs no cash, and saves no tax.
    revaluation: Floats


def advance(
    last: Accounts, drivers: Drivers, opening: Opening, settings: Settings
) -> tuple[Accounts, Floats, Flags]:
    """Apply the accounting rules to move every firm's accounts on by one year.

    Returns the new accounts, the shortfall of cash, and who borrowed to stay above the asset floor.
    """
    sales, operating_costs = drivers.sales, drivers.operating_costs
    operating_profit = sales - operating_costs + opening.other_operating_result
    # An unchanged profit is exactly so, and not a rounding error higher.
    rounding = 1e-13 * (np.abs(sales) + np.abs(operating_costs))
    is_same = np.abs(operating_profit - last.operating_profit) < rounding
    operating_profit = np.where(is_same, last.operating_profit, operating_profit)

    rate = opening.interest_rate + settings.variable_rate_share * drivers.rate_change
    revaluation = np.maximum(drivers.revaluation, -last.financial_debt)
    opening_debt = last.financial_debt + revaluation
    financial_costs = opening_debt * np.maximum(rate, 0) + opening.fixed_financial_costs  # 1
    taxable_profit = operating_profit - financial_costs + opening.other_non_operating_result
    pretax_profit = taxable_profit - revaluation
    taxes = settings.tax_rate * np.maximum(taxable_profit, 0)  # 2
    net_profit = pretax_profit - taxes  # 3
    equity = last.equity + net_profit  # 4

    cash_before_borrowing = last.net_cash + net_profit + revaluation  # 6
    tolerated = np.minimum(opening.net_cash, 0) if settings.borrowing_rule == "deterioration" else 0
    shortfall = np.maximum(tolerated - cash_before_borrowing, 0)
    debt_by_rule = opening_debt + shortfall  # 7
    expected_debt = np.maximum(drivers.debt_to_lagged_assets, 0) * last.total_assets
    debt_by_regression = np.maximum(expected_debt + revaluation, 0)
    weight = drivers.regression_weight
    blended_debt = (1 - weight) * debt_by_rule + weight * debt_by_regression  # footnote 6

    # The blend leaves part of a loss unfunded, which could take assets below zero.
    other_liabilities = last.total_liabilities - last.financial_debt
    debt_at_floor = settings.asset_floor * opening.total_assets - other_liabilities - equity
    financial_debt = np.maximum(blended_debt, debt_at_floor)

    borrowed = financial_debt - opening_debt
    total_liabilities = last.total_liabilities + revaluation + borrowed  # 8
    # As printed, a loan never reaches cash, so the same shortfall is borrowed every year.
    received = 0 if settings.borrowing_rule == "printed" else borrowed
    net_cash = cash_before_borrowing + received
    # Borrowing a shortfall leaves no cash at all, and not a rounding error below it.
    net_cash[np.abs(net_cash) < 1e-12 * (last.total_assets + financial_debt)] = 0
    accounts = Accounts(
        sales=sales,
        operating_costs=operating_costs,
        operating_profit=operating_profit,
        financial_costs=financial_costs,
        pretax_profit=pretax_profit,
        taxes=taxes,
        net_profit=net_profit,
        equity=equity,
        net_cash=net_cash,
        financial_debt=financial_debt,
        total_liabilities=total_liabilities,
        total_assets=total_liabilities + equity,  # 9
    )
    return accounts, shortfall, debt_at_floor > blended_debt
