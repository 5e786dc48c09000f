"""How a synthetic firm's accounts move from one year to the next."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from firmstress.demo import truth
from firmstress.warehouse.frames import Floats, floats


def opening_accounts(firms: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Draw each firm's accounts for the unpublished year before its first."""
    count = len(firms)
    assets = np.exp(floats(firms["log_size"]))
    sales = assets * floats(firms["turnover"])
    debt = assets * rng.beta(1.6, 5, count)
    costs = sales * (1 - rng.normal(0.06, 0.04, count))
    profit = 0.7 * (sales - costs - 0.07 * debt)
    equity = np.maximum(assets - debt - 0.17 * sales, 0.05 * assets)
    return pd.DataFrame(
        {
            "total_assets": assets,
            "lagged_assets": assets,
            "sales": sales,
            "operating_costs": costs,
            "operating_profit": sales - costs,
            "financial_costs": 0.07 * debt,
            "net_profit": profit,
            "financial_debt": debt,
            "equity": equity,
            "paid_in_capital": 0.5 * equity,
            "log_sales_change": 0.04,
            "log_costs_change": 0.04,
        },
        index=firms.index,
    )


def next_accounts(
    firms: pd.DataFrame, last: pd.DataFrame, macro: pd.Series, rng: np.random.Generator
) -> pd.DataFrame:
    """Draw each firm's accounts for the year after `last`.

    Sales, costs and debt follow equations 10 and 11 exactly, with fat-tailed errors.
    """
    count = len(firms)
    lags = {
        "lag_log_sales_change": last["log_sales_change"],
        "lag_log_costs_change": last["log_costs_change"],
        "lag_debt_to_lagged_assets": last["financial_debt"] / last["lagged_assets"],
        "lag_sales_to_lagged_assets": last["sales"] / last["lagged_assets"],
        "lag_profit_to_lagged_assets": last["net_profit"] / last["lagged_assets"],
        "lag_log_assets": np.log(last["total_assets"]),
        "credit_boom": macro["credit_boom"],
    }
    sales_change = (
        _combine(truth.SALES_COEFFICIENTS, lags)
        + firms["sales_constant"]
        + firms["gdp_elasticity"] * macro["gdp_growth"] / 100
        + 0.13 * _fat_tails(rng, count)
    )
    costs_change = (
        _combine(truth.COSTS_COEFFICIENTS, lags)
        + truth.COSTS_CONSTANT
        + firms["cost_elasticity"] * sales_change
        + 0.03 * _fat_tails(rng, count)
    )
    expected_leverage = truth.LEVERAGE_CONSTANT + _combine(truth.LEVERAGE_COEFFICIENTS, lags)

    year = pd.DataFrame({"log_sales_change": sales_change, "log_costs_change": costs_change})
    year["lagged_assets"] = last["total_assets"]
    year["financial_debt"] = _draw_leverage(expected_leverage, rng) * last["total_assets"]
    year["sales"] = last["sales"] * np.exp(sales_change)
    year["operating_costs"] = last["operating_costs"] * np.exp(costs_change)
    year["other_operating_income"] = year["sales"] * rng.uniform(0, 0.01, count)
    year["other_operating_gains"] = year["sales"] * 0.004 * _fat_tails(rng, count)
    year["operating_profit"] = (
        year["sales"]
        - year["operating_costs"]
        + year["other_operating_income"]
        + year["other_operating_gains"]
    )
    year["interest_rate"] = firms["spread"] + truth.VARIABLE_RATE_SHARE * macro["policy_rate"] / 100
    year["financial_costs"] = year["interest_rate"] * last["financial_debt"]
    year["financial_income"] = last["total_assets"] * rng.uniform(0, 0.006, count)
    year["pretax_profit"] = (
        year["operating_profit"] + year["financial_income"] - year["financial_costs"]
    )
    year["taxes"] = truth.TAX_RATE * year["pretax_profit"].clip(lower=0)
    year["net_profit"] = year["pretax_profit"] - year["taxes"]
    return year.join(_funding(firms, last, year, rng))


def _funding(
    firms: pd.DataFrame, last: pd.DataFrame, year: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """Work out the year's equity, paid-in capital, trade credit and total assets.

    Owners take out what the business does not need, and only sometimes put in what it does.
    """
    needed_assets = np.sqrt(last["total_assets"] * year["sales"] / firms["turnover"])
    trade_credit = np.minimum(year["sales"] * firms["trade_credit_share"], 0.6 * needed_assets)
    retained = last["equity"] + year["net_profit"]
    gap = needed_assets - year["financial_debt"] - trade_credit - retained
    dividends = np.minimum((-gap).clip(lower=0), 0.6 * retained.clip(lower=0))
    injection = gap.clip(lower=0) * (rng.random(len(firms)) < firms["owner_support"])
    equity = retained - dividends + injection
    # What neither owners nor lenders fund, other creditors do.
    assets = np.maximum(year["financial_debt"] + trade_credit + equity, 0.85 * needed_assets)
    return pd.DataFrame(
        {
            "equity": equity,
            "paid_in_capital": last["paid_in_capital"] + injection,
            "trade_credit": trade_credit,
            "total_assets": assets,
        }
    )


def _combine(coefficients: Mapping[str, float], values: Mapping[str, Floats]) -> Floats:
    return np.asarray(sum(weight * values[term] for term, weight in coefficients.items()))


def _fat_tails(rng: np.random.Generator, count: int) -> Floats:
    # Cut symmetrically, which keeps the mean at zero and the exponential finite.
    return np.clip(rng.standard_t(4, count), -12, 12)


def _draw_leverage(expected: Floats, rng: np.random.Generator) -> Floats:
    """Draw ratios of debt to assets: never negative, sometimes zero, and `expected` on average."""
    expected = np.maximum(expected, 1e-3)
    chance_of_none = 0.9 * np.exp(-((expected / 0.09) ** 2))
    mean_if_any = expected / (1 - chance_of_none)
    scale = 0.035
    drawn = rng.gamma(mean_if_any / scale, scale)
    return np.where((rng.random(len(expected)) < chance_of_none) | (drawn < 1e-3), 0, drawn)
