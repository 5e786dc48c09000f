"""The true parameters of the synthetic economy. Tests check that the estimators recover them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

FIRST_YEAR = 2000
LAST_YEAR = 2024
TAX_RATE = 0.25
VARIABLE_RATE_SHARE = 0.8

# Table A1 of Cuesta-Mora and Gómez (2025).
SALES_COEFFICIENTS = {
    "lag_log_sales_change": -0.07,
    "lag_debt_to_lagged_assets": 0.07,
    "lag_sales_to_lagged_assets": 0.003,
    "lag_profit_to_lagged_assets": 0.08,
    "lag_log_assets": 0.02,
    "credit_boom": 0.02,
}
LEVERAGE_COEFFICIENTS = {
    "lag_debt_to_lagged_assets": 0.73,
    "lag_log_sales_change": -0.003,
    "lag_sales_to_lagged_assets": 0.005,
    "lag_profit_to_lagged_assets": -0.05,
    "lag_log_assets": 0.002,
    "credit_boom": 0.002,
}
COSTS_COEFFICIENTS = {
    "lag_log_costs_change": -0.49,
    "lag_log_sales_change": 0.38,
    "lag_debt_to_lagged_assets": -0.02,
    "lag_sales_to_lagged_assets": -0.02,
    "lag_profit_to_lagged_assets": 0.29,
    "lag_log_assets": 0.001,
}

# The paper prints no constants and only plots its sector effects, so these are invented.
COSTS_CONSTANT = 0.022
LEVERAGE_CONSTANT = 0.045
# Sales growth, apart from the firm's own terms, when GDP grows at its trend.
SALES_CONSTANT_AT_TREND = -0.16
TREND_GDP_GROWTH = 0.03
# The log change in market values for each point of GDP growth above its trend.
MARKET_SENTIMENT = 0.035


@dataclass(frozen=True)
class Sector:
    name: str
    industry_code: str
    share: float
    gdp_elasticity: float
    cost_elasticity: float
    turnover: float
    default_effect: float

    @property
    def sales_constant(self) -> float:
        return SALES_CONSTANT_AT_TREND - self.gdp_elasticity * TREND_GDP_GROWTH


SECTORS = (
    Sector("agriculture", "A01", 0.06, 0.6, 0.80, 0.8, 0.1),
    Sector("commerce", "G46", 0.20, 1.6, 0.94, 1.6, 0.0),
    Sector("construction", "F41", 0.10, 2.6, 0.95, 0.9, 0.4),
    Sector("electricity", "D35", 0.03, 0.5, 0.78, 0.6, -0.4),
    Sector("financial", "K64", 0.03, 1.0, 0.72, 0.6, -0.3),
    Sector("hospitality", "I55", 0.03, 3.4, 0.76, 0.8, 0.2),
    Sector("information", "J62", 0.05, 1.1, 0.84, 1.1, -0.1),
    Sector("manufacturing", "C25", 0.16, 2.0, 0.90, 1.1, 0.0),
    Sector("mining", "B07", 0.03, 2.8, 0.79, 0.8, 0.3),
    Sector("other", "S96", 0.06, 1.3, 0.85, 1.1, 0.0),
    Sector("professional", "M70", 0.09, 1.4, 0.83, 1.2, -0.1),
    Sector("real_estate", "L68", 0.07, 1.2, 0.74, 0.5, -0.2),
    Sector("restaurants", "I56", 0.03, 3.2, 0.86, 1.5, 0.2),
    Sector("transportation", "H49", 0.06, 1.8, 0.88, 1.1, 0.1),
)

# Log-odds of falling 30 days past due next year, before the sector's and the year's effects.
DEFAULT_CONSTANT = -2.95
DEFAULT_COEFFICIENTS = {
    "is_in_default": 2.0,
    "excess_leverage": 2.5,
    "bounded_return": -0.7,
    "is_uncovered_and_indebted": 0.7,
    "sales_swing": 1.2,
    "has_negative_equity": 0.6,
}
# All firms share two shocks to the log-odds: GDP growth less its trend, and an unobserved frailty.
DEFAULT_GDP_EFFECT = -4.0
FRAILTY_DEVIATION = 0.2


def default_risk_terms(year: pd.DataFrame) -> pd.DataFrame:
    """The non-linear functions of a year's accounts that drive default in the next."""
    leverage = year["financial_debt"] / year["total_assets"]
    is_uncovered = year["operating_profit"] < year["financial_costs"]
    return pd.DataFrame(
        {
            "is_in_default": year["is_in_default"],
            "excess_leverage": (leverage - 0.25).clip(0, 0.6),
            "bounded_return": np.tanh(year["net_profit"] / year["total_assets"] / 0.08),
            "is_uncovered_and_indebted": is_uncovered & (leverage > 0.2),
            "sales_swing": year["log_sales_change"].abs().clip(upper=0.6),
            "has_negative_equity": year["equity"] < 0,
        },
        dtype=float,
    )
