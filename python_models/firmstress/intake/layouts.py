"""The columns of each kind of input file. models/intake/input describes them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from firmstress.intake.accounts import ACCOUNTS


class Kind(Enum):
    """What a column holds, which decides how its cells are read."""

    # Kept as written: "NA" may be a ticker or a country.
    NAME = "name"
    TEXT = "text"
    AMOUNT = "amount"
    # May carry a percent sign, and has no currency unit.
    NUMBER = "number"
    # Written as 0.45 or as 45%.
    FRACTION = "fraction"
    WHOLE = "whole"
    # Written as 2024, FY24, 2023/24 or a date.
    YEAR = "year"
    DATE = "date"
    # A quarter or month, which may be written as a date.
    PERIOD = "period"
    FLAG = "flag"


SQL_TYPES = {
    Kind.NAME: "varchar",
    Kind.TEXT: "varchar",
    Kind.AMOUNT: "double",
    Kind.NUMBER: "double",
    Kind.FRACTION: "double",
    Kind.WHOLE: "integer",
    Kind.YEAR: "integer",
    Kind.DATE: "date",
    Kind.PERIOD: "varchar",
    Kind.FLAG: "boolean",
}


# Columns that say what a row's amounts are in. They may stand beside any amounts.
DENOMINATIONS = ("currency", "unit")
# The variables that the models read are known by these words.
_OUR_VARIABLE = re.compile("growth|rate$|inflation|spread|shock|return|index|^credit")


def is_our_variable(name: str) -> bool:
    return bool(_OUR_VARIABLE.search(name))


@dataclass(frozen=True)
class Layout:
    """The columns that one kind of input file may and must have."""

    columns: Mapping[str, Kind]
    # Each entry lists alternatives, of which every file must have one.
    required: tuple[tuple[str, ...], ...]
    # One file must have these. The others may be amendments that carry only a few lines.
    required_once: tuple[str, ...] = ()
    # Further columns are dropped, read as (variable, value) rows, or kept in a map if numeric.
    further_columns: Literal["ignored", "variables", "extras"] = "ignored"
    # An unreadable cell marks its row for quarantine, instead of stopping the build.
    quarantines: bool = False
    blank_amount_is_zero: bool = False
    # A publisher's own headers, by the column that they fill.
    headers: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def of_kind(self, *kinds: Kind) -> list[str]:
        return [name for name, kind in self.columns.items() if kind in kinds]


FILES = {
    "statements": Layout(
        {
            "firm_id": Kind.NAME,
            "fiscal_year": Kind.YEAR,
            "period_start": Kind.DATE,
            "period_end": Kind.DATE,
            "period_months": Kind.WHOLE,
            "filed_on": Kind.DATE,
            "is_comparative": Kind.FLAG,
            "is_consolidated": Kind.FLAG,
            "name": Kind.NAME,
            "sector": Kind.TEXT,
            "industry_code": Kind.TEXT,
            **dict.fromkeys(ACCOUNTS, Kind.AMOUNT),
            "is_synthetic": Kind.FLAG,
        },
        required=(("firm_id",), ("fiscal_year", "period_end")),
        required_once=("total_assets", "total_liabilities"),
        further_columns="extras",
        quarantines=True,
    ),
    "firms": Layout(
        {
            "firm_id": Kind.NAME,
            "name": Kind.NAME,
            "sector": Kind.TEXT,
            "industry_code": Kind.TEXT,
            "country": Kind.NAME,
            "region": Kind.NAME,
            "legal_form": Kind.TEXT,
            "founded_on": Kind.DATE,
        },
        required=(("firm_id",),),
    ),
    "firm_events": Layout(
        {"firm_id": Kind.NAME, "event_date": Kind.DATE, "event": Kind.TEXT},
        required=(("firm_id",), ("event_date",), ("event",)),
    ),
    "loans": Layout(
        {
            "firm_id": Kind.NAME,
            "as_of": Kind.DATE,
            "days_past_due": Kind.WHOLE,
            "lender_id": Kind.NAME,
            "loan_id": Kind.NAME,
            "exposure": Kind.AMOUNT,
            "rating": Kind.TEXT,
            "interest_rate": Kind.NUMBER,
            "originated_on": Kind.DATE,
            "maturity_months": Kind.WHOLE,
            "lgd": Kind.FRACTION,
            "collateral": Kind.AMOUNT,
            "undrawn": Kind.AMOUNT,
        },
        required=(("firm_id",), ("as_of",), ("days_past_due",)),
    ),
    "macro": Layout(
        {"year": Kind.YEAR, "quarter": Kind.PERIOD, "month": Kind.PERIOD},
        required=(("year", "quarter", "month"),),
        further_columns="variables",
    ),
    "scenarios": Layout(
        {"scenario": Kind.NAME, "horizon": Kind.WHOLE, "quarter": Kind.WHOLE, "sector": Kind.TEXT},
        required=(("scenario",), ("horizon",)),
        further_columns="variables",
    ),
    "prices": Layout(
        {"firm_id": Kind.NAME, "date": Kind.DATE, "price": Kind.NUMBER, "market_cap": Kind.AMOUNT},
        required=(("firm_id",), ("date",), ("price",)),
    ),
    "lenders": Layout(
        {
            "lender_id": Kind.NAME,
            "provisions": Kind.AMOUNT,
            "capital": Kind.AMOUNT,
            "risk_weighted_assets": Kind.AMOUNT,
            "pre_provision_profit": Kind.AMOUNT,
            "capital_requirement": Kind.FRACTION,
            "fixed_risk_weight": Kind.FRACTION,
        },
        required=(("lender_id",),),
    ),
}

# Small tables that say how to read and judge the inputs.
INSTRUCTIONS = {
    "column_map": Layout(
        {
            "input": Kind.NAME,
            "your_column": Kind.NAME,
            "column": Kind.NAME,
            "multiplier": Kind.NUMBER,
            "format": Kind.NAME,
            "missing": Kind.NAME,
            "file": Kind.NAME,
        },
        required=(("your_column",), ("column", "multiplier", "format", "missing")),
    ),
    "currency_rates": Layout(
        {"currency": Kind.NAME, "rate": Kind.NUMBER, "year": Kind.YEAR},
        required=(("currency",), ("rate",)),
    ),
    "sector_map": Layout(
        {"your_sector": Kind.NAME, "industry_code": Kind.NAME, "sector": Kind.NAME},
        required=(("your_sector", "industry_code"), ("sector",)),
    ),
    "sec_tags": Layout(
        {"account": Kind.NAME, "tag": Kind.NAME, "rank": Kind.WHOLE},
        required=(("account",), ("tag",)),
    ),
    "indicators": Layout(
        {
            "indicator": Kind.NAME,
            "numerator": Kind.NAME,
            "denominator": Kind.TEXT,
            "direction": Kind.WHOLE,
            "in_joint_signal": Kind.FLAG,
        },
        required=(("indicator",), ("numerator",), ("direction",)),
    ),
    "rating_scale": Layout(
        {"grade": Kind.NAME, "max_pd": Kind.NUMBER}, required=(("grade",), ("max_pd",))
    ),
    "coefficients": Layout(
        {"equation": Kind.NAME, "term": Kind.NAME, "sector": Kind.TEXT, "estimate": Kind.NUMBER},
        required=(("equation",), ("term",), ("estimate",)),
    ),
    "waivers": Layout(
        {
            "expectation": Kind.NAME,
            "vintage": Kind.WHOLE,
            "firm_id": Kind.NAME,
            "comment": Kind.TEXT,
        },
        required=(("expectation",), ("comment",)),
    ),
}
