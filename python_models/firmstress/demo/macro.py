"""The synthetic economy's history and scenarios, in percent as a user would supply them."""

import numpy as np
import pandas as pd

from firmstress.demo import truth
from firmstress.scenario.credit_cycle import standardised_gap
from firmstress.warehouse.frames import floats

# The credit gap needs some history before the first filing.
_FIRST_YEAR = truth.FIRST_YEAR - 15
_RECESSIONS = {2008: 0.3, 2009: -3.5, 2020: -6.0, 2021: 6.5}
# Households owe the rest of the private sector's credit.
_FIRMS_SHARE_OF_CREDIT = 0.5


def history(rng: np.random.Generator) -> pd.DataFrame:
    """Draw the macro history, indexed by year.

    `credit_boom` and `frailty` drive the firms but are not published.
    """
    years = np.arange(_FIRST_YEAR, truth.LAST_YEAR + 1)
    elapsed = years - _FIRST_YEAR
    trend = 100 * truth.TREND_GDP_GROWTH
    growth = trend + 0.4 + rng.normal(0, 1.0, len(years))
    for year, rate in _RECESSIONS.items():
        growth[year - _FIRST_YEAR] = rate
    credit_cycle = np.cos(2 * np.pi * (years - 2007) / 13.6)
    macro = pd.DataFrame(
        {
            "gdp_growth": growth,
            "policy_rate": 4.5 + credit_cycle + 0.3 * (growth - trend),
            "credit_to_gdp": 35 + 0.6 * elapsed + 4 * credit_cycle + rng.normal(0, 0.7, len(years)),
        },
        index=pd.Index(years, name="year"),
    ).round(2)
    # The same sentiment moves each listed firm's value.
    log_index = 0.04 * elapsed + truth.MARKET_SENTIMENT * (macro["gdp_growth"] - trend)
    return macro.assign(
        stock_index=(100 * np.exp(log_index)).round(2),
        credit_boom=standardised_gap(floats(macro["credit_to_gdp"]), len(macro)),
        frailty=rng.normal(0, truth.FRAILTY_DEVIATION, len(years)),
    )


def nominal_gdp(macro: pd.DataFrame, loans: float) -> pd.Series:
    """GDP by year in the unit of the accounts, for firms that end the history owing `loans`.

    The economy has no inflation, so it grows as real GDP does.
    """
    level = (1 + macro["gdp_growth"] / 100).cumprod()
    last = loans / _FIRMS_SHARE_OF_CREDIT / (float(macro["credit_to_gdp"].iloc[-1]) / 100)
    return (last * level / float(level.iloc[-1])).round()


def scenarios(macro: pd.DataFrame) -> pd.DataFrame:
    """The demo's scenarios: trend growth, and a recession with rising rates and a credit crunch."""
    last = macro.iloc[-1]
    return pd.DataFrame(
        {
            "scenario": ["baseline"] * 3 + ["adverse"] * 3,
            "horizon": [1, 2, 3] * 2,
            "gdp_growth": [3.0, 3.0, 3.0, -4.0, -1.5, 1.5],
            "policy_rate": last["policy_rate"] + np.array([0, 0, 0, 3, 4, 2.5]),
            "credit_to_gdp": last["credit_to_gdp"] + np.array([2, 3.5, 4.5, 0, -0.5, 0]),
            "stock_index": last["stock_index"] * np.array([1.04, 1.08, 1.12, 0.7, 0.75, 0.9]),
        }
    ).round(2)
