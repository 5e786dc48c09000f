"""Carries every firm through every scenario, a year at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import fields

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.frames import Floats, floats, stack
from firmstress.settings import Settings
from firmstress.stress.accounting import Accounts, Drivers, advance
from firmstress.stress.equations import SPECIFICATIONS, Equation
from firmstress.stress.opening import Opening

_ACCOUNTS = [field.name for field in fields(Accounts)]
_FLAGS = (
    "is_rate_assumed",
    "is_rate_bounded",
    "is_pretax_profit_implied",
    "has_imputed_lags",
    "is_activity_held",
    "has_average_coefficients",
    "is_at_asset_floor",
)
_SCHEMA = pa.schema(
    {
        "scenario": pa.string(),
        "firm_id": pa.string(),
        "horizon": pa.int32(),
        **dict.fromkeys(_ACCOUNTS, pa.float64()),
        **dict.fromkeys(_FLAGS, pa.bool_()),
    }
)


def simulate(
    firms: pd.DataFrame, paths: pd.DataFrame, equations: Mapping[str, Equation], settings: Settings
) -> pa.Table:
    """A row per scenario, firm and horizon from 1. Empty unless all three equations are given."""
    if firms.empty or set(equations) != set(SPECIFICATIONS):
        return stack([], _SCHEMA)
    years = [
        year.assign(scenario=str(scenario))
        for scenario, path in paths.groupby("scenario")
        for year in _simulate_path(firms, path.sort_values("horizon"), equations, settings)
    ]
    return stack(years, _SCHEMA)


def _simulate_path(
    firms: pd.DataFrame, path: pd.DataFrame, equations: Mapping[str, Equation], settings: Settings
) -> Iterator[pd.DataFrame]:
    opening = Opening.of(firms, settings)
    sectors = pd.Categorical(firms["sector"])
    accounts = Accounts(**{name: floats(firms[name]) for name in _ACCOUNTS})

    # Without last year's filing, ratios use this year's assets and growth takes the median.
    lagged_assets = floats(firms["lagged_assets"])
    sales_change, costs_change = (
        floats(firms["log_sales_change"]),
        floats(firms["log_costs_change"]),
    )
    has_imputed_lags = np.isnan(lagged_assets + sales_change + costs_change)
    lagged_assets = np.where(np.isnan(lagged_assets), accounts.total_assets, lagged_assets)
    # The equations are estimated on firms that live on their sales, and apply only to them.
    costs = accounts.operating_costs
    is_active = (costs > 0) & (costs <= settings.max_cost_to_sales * accounts.sales)

    flags = {
        "is_rate_assumed": opening.is_rate_assumed,
        "is_rate_bounded": opening.is_rate_bounded,
        "is_pretax_profit_implied": opening.is_pretax_profit_implied,
        "has_imputed_lags": has_imputed_lags,
        "is_activity_held": ~is_active,
        "has_average_coefficients": np.any(
            [equation.borrows_average(firms["sector"]) for equation in equations.values()], axis=0
        ),
    }
    for year in path.to_dict("records"):
        values: dict[str, Floats | float] = {
            "lag_log_sales_change": sales_change,
            "lag_log_costs_change": costs_change,
            "lag_debt_to_lagged_assets": accounts.financial_debt / lagged_assets,
            "lag_sales_to_lagged_assets": accounts.sales / lagged_assets,
            "lag_profit_to_lagged_assets": accounts.net_profit / lagged_assets,
            "lag_log_assets": np.log(accounts.total_assets),
            "gdp_growth": year["gdp_growth"],
            "credit_boom": year["credit_boom"],
        }
        sales_change = np.where(is_active, equations["sales"].predict(values, sectors), 0)
        values["log_sales_change"] = sales_change
        costs_change = np.where(is_active, equations["costs"].predict(values, sectors), 0)
        leverage = equations["leverage"].predict(values, sectors)

        lagged_assets = accounts.total_assets
        drivers = Drivers(sales_change, costs_change, leverage, year["policy_rate_change"])
        accounts, is_at_floor = advance(accounts, drivers, opening, settings)
        yield pd.DataFrame(
            {
                "firm_id": firms["firm_id"].array,
                "horizon": year["horizon"],
                **vars(accounts),
                **flags,
                "is_at_asset_floor": is_at_floor,
            }
        )
