"""The equations for sales, leverage, costs and market value: their terms, and prediction.

All but the last are equations 10 and 11 of Cuesta-Mora and Gómez (2025).
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Flags, Floats

CONSTANT = "constant"
# Marks a coefficient that every sector shares, or the average that a thin sector borrows.
ALL_SECTORS = "all"
MACRO_TERMS = (CONSTANT, "gdp_growth", "credit_boom", "log_stock_return")


@dataclass(frozen=True)
class Specification:
    """An equation's outcome, the terms that sectors share, and those that differ by sector."""

    outcome: str
    common_terms: tuple[str, ...]
    sector_terms: tuple[str, ...]


_FIRM_TERMS = (
    "lag_log_sales_change",
    "lag_debt_to_lagged_assets",
    "lag_sales_to_lagged_assets",
    "lag_profit_to_lagged_assets",
    "lag_log_assets",
)

SPECIFICATIONS = {
    "sales": Specification(
        "log_sales_change", (*_FIRM_TERMS, "credit_boom"), (CONSTANT, "gdp_growth")
    ),
    "leverage": Specification("debt_to_lagged_assets", (*_FIRM_TERMS, "credit_boom"), (CONSTANT,)),
    "costs": Specification(
        "log_costs_change", ("lag_log_costs_change", *_FIRM_TERMS, CONSTANT), ("log_sales_change",)
    ),
    "market_value": Specification(
        "log_market_value_change",
        ("log_stock_return", "lag_profit_to_lagged_assets", "lag_log_assets", CONSTANT),
        (),
    ),
}


@dataclass(frozen=True)
class Term:
    """One term's coefficient, overall and by sector, and the range of its values."""

    coefficient: float
    by_sector: Mapping[str, float] = field(default_factory=dict)
    # The range and middle of the estimation sample. Predictions do not extrapolate beyond it.
    lower_limit: float = -np.inf
    upper_limit: float = np.inf
    median: float = np.nan

    def slopes(self, sectors: pd.Categorical) -> Floats:
        by_code = np.array([self.by_sector.get(s, self.coefficient) for s in sectors.categories])
        return np.asarray(by_code[sectors.codes])


@dataclass(frozen=True)
class Equation:
    terms: Mapping[str, Term]

    @classmethod
    def from_rows(cls, rows: pd.DataFrame) -> Self:
        """Rebuild one equation from its rows in the table of coefficients."""
        terms = {}
        for name, group in rows.fillna({"lower_limit": -np.inf, "upper_limit": np.inf}).groupby(
            "term"
        ):
            by_sector = dict(zip(group["sector"], group["estimate"], strict=True))
            first = group.iloc[0]
            terms[str(name)] = Term(
                by_sector.pop(ALL_SECTORS),
                by_sector,
                first["lower_limit"],
                first["upper_limit"],
                first["median"],
            )
        return cls(terms)

    def predict(self, values: Mapping[str, Floats | float], sectors: pd.Categorical) -> Floats:
        total = np.zeros(len(sectors))
        for name, term in self.terms.items():
            value = 1.0 if name == CONSTANT else values[name]
            known = np.asarray(np.clip(value, term.lower_limit, term.upper_limit), np.float64)
            known[np.isnan(known)] = np.clip(term.median, term.lower_limit, term.upper_limit)
            slopes = term.slopes(sectors) if term.by_sector else term.coefficient
            total += slopes * known
        return total

    def borrows_average(self, sectors: pd.Categorical) -> Flags:
        """Whether each sector was too thin for coefficients of its own."""
        estimated = {sector for term in self.terms.values() for sector in term.by_sector}
        return np.asarray(~sectors.isin(list(estimated)) & bool(estimated))


def equations_from_table(coefficients: pd.DataFrame) -> dict[str, Equation]:
    """Each equation that could be estimated, by name."""
    estimated = coefficients[coefficients["estimate"].notna()]
    return {str(name): Equation.from_rows(rows) for name, rows in estimated.groupby("equation")}
