"""The columns of each kind of input file. models/input describes them."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum


class Kind(Enum):
    TEXT = "varchar"
    NUMBER = "double"
    WHOLE = "integer"
    DATE = "date"
    FLAG = "boolean"


@dataclass(frozen=True)
class Layout:
    columns: Mapping[str, Kind]
    # Each entry lists alternatives, of which a file must have one.
    required: tuple[tuple[str, ...], ...]
    # Any further column is a numeric variable, read as (variable, value) rows.
    has_variables: bool = False


ACCOUNTS = (
    "total_assets",
    "total_liabilities",
    "equity",
    "paid_in_capital",
    "retained_earnings",
    "market_value",
    "current_assets",
    "cash",
    "short_term_investments",
    "receivables",
    "inventory",
    "long_term_investments",
    "current_liabilities",
    "short_term_debt",
    "long_term_debt",
    "payables",
    "employee_provisions",
    "other_current_liabilities",
    "sales",
    "operating_costs",
    "depreciation",
    "other_operating_income",
    "other_operating_gains",
    "operating_profit",
    "financial_income",
    "financial_costs",
    "pretax_profit",
    "taxes",
    "net_profit",
    "operating_cash_flow",
)

FILES = {
    "statements": Layout(
        {
            "firm_id": Kind.TEXT,
            "fiscal_year": Kind.WHOLE,
            "period_end": Kind.DATE,
            "filed_on": Kind.DATE,
            "sector": Kind.TEXT,
            "industry_code": Kind.TEXT,
            **dict.fromkeys(ACCOUNTS, Kind.NUMBER),
            "is_synthetic": Kind.FLAG,
        },
        required=(
            ("firm_id",),
            ("fiscal_year", "period_end"),
            ("total_assets",),
            ("total_liabilities",),
        ),
    ),
    "firms": Layout(
        {
            **dict.fromkeys(
                ("firm_id", "name", "sector", "industry_code", "country", "region", "legal_form"),
                Kind.TEXT,
            ),
            "founded_on": Kind.DATE,
        },
        required=(("firm_id",),),
    ),
    "firm_events": Layout(
        {"firm_id": Kind.TEXT, "event_date": Kind.DATE, "event": Kind.TEXT},
        required=(("firm_id",), ("event_date",), ("event",)),
    ),
    "loans": Layout(
        {
            "firm_id": Kind.TEXT,
            "as_of": Kind.DATE,
            "days_past_due": Kind.WHOLE,
            "lender_id": Kind.TEXT,
            "loan_id": Kind.TEXT,
            "exposure": Kind.NUMBER,
            "rating": Kind.TEXT,
            "interest_rate": Kind.NUMBER,
            "originated_on": Kind.DATE,
            "maturity_months": Kind.WHOLE,
        },
        required=(("firm_id",), ("as_of",), ("days_past_due",)),
    ),
    "macro": Layout(
        {"year": Kind.WHOLE, "quarter": Kind.TEXT, "month": Kind.TEXT},
        required=(("year", "quarter", "month"),),
        has_variables=True,
    ),
    "scenarios": Layout(
        {"scenario": Kind.TEXT, "horizon": Kind.WHOLE, "sector": Kind.TEXT},
        required=(("scenario",), ("horizon",)),
        has_variables=True,
    ),
    "prices": Layout(
        {"firm_id": Kind.TEXT, "date": Kind.DATE, "price": Kind.NUMBER, "market_cap": Kind.NUMBER},
        required=(("firm_id",), ("date",), ("price",)),
    ),
    "lenders": Layout(
        {"lender_id": Kind.TEXT, "provisions": Kind.NUMBER, "capital": Kind.NUMBER},
        required=(("lender_id",),),
    ),
}

_US_FILING_COLUMNS = {
    "company_name": Kind.TEXT,
    "status_label": Kind.TEXT,
    "year": Kind.WHOLE,
    **{f"x{number}": Kind.NUMBER for number in range(1, 19)},
}

US_LISTED = {
    "us_filings": Layout(_US_FILING_COLUMNS, required=tuple((c,) for c in _US_FILING_COLUMNS)),
    "fed_tables": Layout(
        {"scenario_name": Kind.TEXT, "date": Kind.TEXT},
        required=(("scenario_name",), ("date",), ("real_gdp_growth",), ("3_month_treasury_rate",)),
        has_variables=True,
    ),
}

LAYOUTS = FILES | US_LISTED
