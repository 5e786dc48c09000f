"""Distance to default from Merton's (1974) model, with debt due in one year."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import log_ndtr, ndtr

from firmstress.warehouse.frames import Floats, floats, stack

_SCHEMA = pa.schema(
    {"firm_id": pa.string(), "period": pa.int32()}
    | dict.fromkeys(["distance_to_default", "asset_volatility", "asset_value"], pa.float64())
)
_BRACKET = (-20.0, 10_000.0)


def solve_merton(months: pd.DataFrame) -> pa.Table:
    """Solve for each firm-month's distance to default, asset volatility and asset value.

    All are solved at once. Where the solver fails, the results are missing.
    """
    if months.empty:
        return _SCHEMA.empty_table()
    # It is slow to import, and most runs have no prices.
    from scipy.optimize import elementwise

    debt = floats(months["default_point"]) * np.exp(-floats(months["short_rate"]))
    equity, volatility = floats(months["market_cap"]) / debt, floats(months["equity_volatility"])
    with np.errstate(all="ignore"):
        found = elementwise.find_root(_mispricing, _BRACKET, args=(equity, volatility))
    distance = np.where(found.success, found.x, np.nan)
    sigma = _asset_volatility(distance, equity, volatility)
    solved = months[["firm_id", "period"]].assign(
        distance_to_default=distance,
        asset_volatility=sigma,
        asset_value=debt * np.exp(sigma * distance + sigma**2 / 2),
    )
    return stack([solved], _SCHEMA)


def _asset_volatility(distance: Floats, equity: Floats, volatility: Floats) -> Floats:
    return np.asarray(volatility * equity / (equity + ndtr(distance)))


def _mispricing(distance: Floats, equity: Floats, volatility: Floats) -> Floats:
    """The error in Merton's price equation at a trial distance to default.

    It is in logs and in units of discounted debt. Given the distance, the volatility equation fixes
    all else.
    """
    sigma = _asset_volatility(distance, equity, volatility)
    log_assets = sigma * distance + sigma**2 / 2
    return np.asarray(log_assets + log_ndtr(distance + sigma) - np.log(equity + ndtr(distance)))
