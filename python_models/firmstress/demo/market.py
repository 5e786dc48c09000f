"""Daily share prices of the listed synthetic firms."""

import numpy as np
import pandas as pd

from firmstress.demo import truth
from firmstress.warehouse.frames import floats

_DAILY_MARKET_VOLATILITY = 0.009
_DAILY_OWN_VOLATILITY = 0.018


def market_values(lives: pd.DataFrame, macro: pd.DataFrame, rng: np.random.Generator) -> pd.Series:
    """Draw each listed firm's year-end market value, which follows equity, profits and the cycle.

    It is missing for unlisted firms.
    """
    worth = 1.2 * lives["equity"] + 3 * lives["operating_profit"]
    sentiment = truth.MARKET_SENTIMENT * (lives["fiscal_year"].map(macro["gdp_growth"]) - 3)
    value = np.maximum(worth, 0.05 * lives["total_assets"]) * np.exp(
        sentiment + rng.normal(0, 0.15, len(lives))
    )
    return pd.Series(value).where(lives["is_listed"] & ~lives["has_left"])


def market_returns(years: range, rng: np.random.Generator) -> pd.Series:
    days = pd.bdate_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    return pd.Series(rng.normal(0, _DAILY_MARKET_VOLATILITY, len(days)), index=days)


def prices(lives: pd.DataFrame, market: pd.Series, rng: np.random.Generator) -> pd.DataFrame:
    """Draw daily share prices: random walks with a common factor, pinned to year-end values."""
    listed = lives[lives["market_value"].notna()].sort_values("fiscal_year")
    values = listed.groupby("firm")["market_value"]
    listed = listed.assign(
        opening_value=values.shift().fillna(listed["market_value"]),
        shares=values.transform("first") / 20,
    )
    years = []
    for year, firms in listed.groupby("fiscal_year"):
        common = market.loc[str(year)]
        own = rng.normal(0, _DAILY_OWN_VOLATILITY, (len(firms), len(common)))
        walk = np.cumsum(common.to_numpy() + own, axis=1)
        opening = floats(firms["opening_value"])[:, np.newaxis]
        drift = np.log(floats(firms["market_value"])[:, np.newaxis] / opening) - walk[:, -1:]
        value = opening * np.exp(walk + drift * np.arange(1, len(common) + 1) / len(common))
        years.append(
            pd.DataFrame(
                {
                    "firm_id": firms["firm_id"].repeat(len(common)).array,
                    "date": np.tile(common.index, len(firms)),
                    "price": (value / floats(firms["shares"])[:, np.newaxis]).ravel(),
                    "market_cap": value.ravel(),
                }
            ).round({"price": 5, "market_cap": 3})
        )
    return (
        pd.concat(years)
        if years
        else pd.DataFrame(columns=["firm_id", "date", "price", "market_cap"])
    )
