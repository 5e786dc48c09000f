"""The kinds of value that a setting can take, each with its check."""

import codecs
import os
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from firmstress.warehouse.names import plain_name


def _refuse_booleans(value: Any) -> Any:
    # YAML reads `yes` and `no` as booleans, which would otherwise pass for 1 and 0.
    if isinstance(value, bool):
        raise ValueError("Input should be a number")
    return value


def _known_encoding(name: str) -> str:
    try:
        # Python's codecs also include hex and zlib, which refuse text, and two for domain names.
        "a".encode(name)
        if (known := codecs.lookup(name).name) not in ("idna", "punycode"):
            return known
    except (LookupError, ValueError):
        pass
    raise ValueError("Input should be a code page such as cp1252")


def _written_date(value: Any) -> Any:
    # A number, even in quotes, would pass for seconds since 1970.
    if isinstance(value, int | float) or str(value).lstrip("+-").replace(".", "", 1).isdigit():
        raise ValueError("Input should be a date such as 2024-12-31")
    return value


def _smooth_term(text: str) -> str:
    words = text.replace("*", " * ").split()
    if len(words) != 1 and (len(words) != 3 or words[1] not in ("*", "by") or words[0] == words[2]):
        raise ValueError("Input should be 'x', 'x * y' or 'x by y'")
    return " ".join(words)


def _adding_to_one(weights: dict[str, float]) -> dict[str, float]:
    total = sum(weights.values())
    # Three thirds may be written as 0.33 each.
    if weights and abs(total - 1) > 0.011:
        raise ValueError("Input should be weights that add up to 1")
    return weights


Whole = Annotated[int, BeforeValidator(_refuse_booleans)]
Number = Annotated[float, BeforeValidator(_refuse_booleans)]
Year = Annotated[Whole, Field(ge=1900, le=2200)]
Years = Annotated[Whole, Field(ge=1, le=30)]
Share = Annotated[Number, Field(gt=0, lt=1)]
Name = Annotated[str, Field(min_length=1, coerce_numbers_to_str=True)]
Column = Annotated[str, AfterValidator(plain_name)]
SmoothTerm = Annotated[str, AfterValidator(_smooth_term)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Folder = Annotated[Name, AfterValidator(os.path.expanduser)]
Weights = Annotated[dict[Name, Fraction], AfterValidator(_adding_to_one)]
Encoding = Annotated[str, AfterValidator(_known_encoding)]
Day = Annotated[date, BeforeValidator(_written_date)]
NetCashMeasure = Literal["full", "quick_assets", "trade", "cash", "zero"]
Suspicion = Literal["unit_jump", "expense_sign_flip", "part_above_total", "income_mismatch"]
Criterion = Literal["insolvency", "capital_loss", "weak_rating", "past_due"]
CashFlowMeasure = Literal["operating_cash_flow", "ebitda", "operating_profit"]
Grade = Annotated[str, Field(coerce_numbers_to_str=True), AfterValidator(str.upper)]
Definition = Literal["past_due_30", "past_due_90", "non_performing", "insolvency"]
ClassifierName = Literal[
    "logit_1", "logit_2", "logit_3", "lasso", "ridge", "random_forest", "xgboost"
]
HazardName = Literal["hazard_logit", "hazard_gam", "hazard_trees", "hazard_frailty"]
ModelName = Literal[ClassifierName, HazardName, "monotone"]
InputName = Literal[
    "statements", "firms", "firm_events", "loans", "macro", "scenarios", "prices", "lenders"
]
