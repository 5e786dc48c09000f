"""The reference PD: a small model from public US and Polish firms, for data without defaults."""

from importlib.resources import files

import pandas as pd
from pydantic import BaseModel

from firmstress.annual_pd.model import PdModel
from firmstress.warehouse.frames import Flags

REFERENCE = "reference"
MARKET_RATIO = "market_value_to_liabilities"
# 1 when a higher value is riskier, and -1 when it is safer.
SIGNS = {
    "liabilities_to_assets": 1,
    "roa": -1,
    "operating_roa": -1,
    "working_capital_to_assets": -1,
    "retained_earnings_to_assets": -1,
    MARKET_RATIO: -1,
}
# What each ratio needs beyond the required columns.
_ACCOUNTS = {
    "roa": "net_profit",
    "operating_roa": "operating_profit",
    "working_capital_to_assets": "current_assets, current_liabilities",
    "retained_earnings_to_assets": "retained_earnings",
}
TOO_FEW_RATIOS = (
    "Assets and liabilities alone say too little. Supply net_profit and operating_profit."
)
FILE = files(__package__) / "reference.json"


class Panel(BaseModel, frozen=True):
    """A public panel, and how a fit on the other country alone ranks its firms."""

    name: str
    firm_years: int
    defaults: int
    auc: float
    altman_auc: float


class Reference(BaseModel, frozen=True):
    """The shipped parameters, as `scripts/fit_reference_pd.py` writes them."""

    # The first gives the level.
    panels: list[Panel]
    first_year: int
    last_year: int
    model: PdModel


def read_reference() -> Reference:
    return Reference.model_validate_json(FILE.read_text(encoding="utf-8"))


def can_rank(rows: pd.DataFrame) -> bool:
    """Whether any firm-year has a ratio beside that of liabilities to assets."""
    return bool(rows[[*_ACCOUNTS, MARKET_RATIO]].notna().any(axis=None))


def lacks_book_ratio(rows: pd.DataFrame) -> Flags:
    return rows[list(_ACCOUNTS)].isna().any(axis="columns").to_numpy(bool)


def what_is_assumed(long_run_default_rate: float | None) -> str:
    """The words that go with every use of the reference PD."""
    if long_run_default_rate is None:
        level = (
            "that of bankruptcies among US listed firms with the same ratios. Small and private "
            "firms usually default more often, so set long_run_default_rate to your own"
        )
    else:
        level = f"a long_run_default_rate of {long_run_default_rate:.2%}"
    return (
        "The reference PD's ranking is borrowed from US and Polish firms, and its level is an "
        f"assumption: {level}."
    )


def what_would_help(latest: pd.DataFrame) -> list[str]:
    """A sentence on the accounts that most current firms lack, if there are any."""
    lacking = [account for name, account in _ACCOUNTS.items() if latest[name].isna().mean() > 0.5]
    return [f"It would rank these firms better with: {', '.join(lacking)}."] * bool(lacking)
