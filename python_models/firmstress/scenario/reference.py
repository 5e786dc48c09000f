"""Equations borrowed from US and Brazilian firms, for panels too short to estimate their own."""

import pandas as pd
import pyarrow as pa

from firmstress.scenario.equations import ALL_SECTORS, CONSTANT
from firmstress.scenario.regressions import MIN_YEARS, SCHEMA
from firmstress.warehouse.frames import stack
from firmstress.warehouse.names import match_key

# About the mean of the two panels' economies, for a history too short to give its own.
_ORDINARY_GROWTH = 0.02
_ORDINARY_YEARS = 20


def with_reference(
    equations: pa.Table, slopes: pd.DataFrame, firms: pd.DataFrame, history: pd.DataFrame
) -> pa.Table:
    """Add the reference equations if that of sales is neither estimated nor supplied.

    `slopes` is the seed `reference_sensitivities`. Sales follow the gap between GDP growth and its
    ordinary rate, which is kept as the term's `median`.
    """
    own = equations.to_pandas().dropna(subset="estimate")
    if "sales" in set(own["equation"]):
        return equations
    ordinary = _ordinary_growth(history)
    of_gdp = in_sectors_of(firms, slopes[slopes["channel"] == "sales"])
    # Estimated costs have a trend, so sales need theirs. Otherwise an ordinary year moves neither.
    trend = own.loc[own["term"] == "log_sales_change", "median"].fillna(0).head(1).sum()
    rows = [
        of_gdp.assign(term="gdp_growth", median=ordinary),
        of_gdp.assign(
            term=CONSTANT, estimate=trend - ordinary * of_gdp["estimate"], std_error=None
        ),
    ]
    if (firms["market_value"] > 0).any() and "market_value" not in set(own["equation"]):
        rows.append(slopes[slopes["channel"] == "market_value"].assign(term="log_stock_return"))
    borrowed = [
        each.rename(columns={"channel": "equation", "std_error": "std_error_by_year"}).assign(
            is_supplied=False, is_reference=True
        )
        for each in rows
    ]
    return pa.concat_tables([equations, stack(borrowed, SCHEMA)])


def _ordinary_growth(history: pd.DataFrame) -> float:
    recent = history[history["year"] > history["year"].max() - _ORDINARY_YEARS].sort_values("year")
    growth = recent["gdp_growth"].dropna()
    return float(growth.mean()) if len(growth) >= MIN_YEARS else _ORDINARY_GROWTH


def in_sectors_of(firms: pd.DataFrame, slopes: pd.DataFrame) -> pd.DataFrame:
    """The slopes for all firms and for the sectors that they are in, as they spell them."""
    sectors = pd.DataFrame({"sector": sorted({ALL_SECTORS, *firms["sector"]})})
    keyed = slopes.assign(key=slopes["sector"].map(match_key)).drop(columns="sector")
    return sectors.assign(key=sectors["sector"].map(match_key)).merge(keyed, on="key")
