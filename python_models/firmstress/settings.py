"""Every setting, with its default and its range. docs/settings.md explains them."""

import difflib
import json
import os
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import pyarrow as pa
from duckdb import DuckDBPyRelation
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from firmstress.errors import UserError


def _refuse_booleans(value: Any) -> Any:
    # YAML reads `yes` and `no` as booleans, which would otherwise pass for 1 and 0.
    if isinstance(value, bool):
        raise ValueError("Input should be a number")
    return value


Whole = Annotated[int, BeforeValidator(_refuse_booleans)]
Number = Annotated[float, BeforeValidator(_refuse_booleans)]
Year = Annotated[Whole, Field(ge=1900, le=2200)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Folder = Annotated[str, Field(min_length=1, coerce_numbers_to_str=True)]
NetCashMeasure = Literal["full", "quick_assets", "trade", "cash", "zero"]

_SOURCE_DEFAULTS: dict[str, dict[str, Any]] = {
    "us_listed": {
        # The file records implausibly few bankruptcies after fiscal 1999 to 2002.
        "labels_from_year": 2004,
        "test_from_year": 2012,
        "tax_rate": 0.21,
    },
}


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    source: Literal["demo", "files", "us_listed"] = "demo"
    data: Folder | None = None
    out: Folder = "output"
    expectations: Folder | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**31)] = 1
    threads: Annotated[Whole, Field(ge=1, le=1024)] = Field(default_factory=_usable_cores)
    demo_firms: Annotated[Whole, Field(ge=1, le=5_000_000)] = 3000

    balance_tolerance: Fraction = 0.01
    allow_partial_debt: bool = True
    net_cash_measures: Annotated[tuple[NetCashMeasure, ...], Field(min_length=1)] = (
        "full",
        "quick_assets",
        "trade",
        "cash",
    )
    growth_basis: Literal["annualised", "year_on_year"] = "annualised"

    default_definition: Literal["past_due_30", "past_due_90", "insolvency"] | None = None
    labels_from_year: Year | None = None
    labels_to_year: Year | None = None
    test_from_year: Year | None = None
    winsor_share: Annotated[Number, Field(ge=0, le=0.2)] = 0.01

    stress_start_year: Year | None = None
    max_cost_to_sales: Annotated[Number, Field(gt=1)] = 2
    tax_rate: Annotated[Number, Field(ge=0, lt=1)] = 0.25
    variable_rate_share: Fraction = 0.8
    assumed_interest_rate: Fraction = 0.06
    max_interest_rate: Annotated[Number, Field(gt=0, le=10)] = 0.5
    borrowing_rule: Literal["shortfall", "deterioration", "printed"] = "shortfall"
    debt_regression_weight: Fraction = 0.5
    asset_floor: Annotated[Number, Field(gt=0, le=1)] = 0.1

    @classmethod
    def from_vars(cls, requested: Mapping[str, Any]) -> Self:
        """Check what the user asked for and fill in the rest."""
        given = {
            name: value
            for name, value in requested.items()
            if value is not None or name not in cls.model_fields
        }
        given.setdefault("source", "files" if "data" in given else "demo")
        try:
            settings = cls.model_validate(_SOURCE_DEFAULTS.get(str(given["source"]), {}) | given)
        except ValidationError as invalid:
            raise UserError(" ".join(map(_explain, invalid.errors()))) from None
        settings._check_combination()
        return settings

    @classmethod
    def from_relation(cls, relation: DuckDBPyRelation) -> Self:
        """Read the one-row `settings` model."""
        return cls.model_validate_json(relation.select("as_json").fetchall()[0][0])

    def to_table(self) -> pa.Table:
        """One row with a column per setting, for SQL models to join."""
        row = self.model_dump(mode="json")
        table = pa.Table.from_pylist([row | {"as_json": json.dumps(row)}])
        return table.cast(pa.schema(_typed_if_unset(field) for field in table.schema))

    def _check_combination(self) -> None:
        if self.source == "demo" and self.data is not None:
            raise UserError(
                "Setting 'data' is given, but source 'demo' reads no files. "
                "Remove one of the two, or choose source 'files'."
            )
        if self.source != "demo" and self.data is None:
            raise UserError(
                f"Source '{self.source}' needs a folder. Give it with --data or the 'data' setting."
            )
        first, last = self.labels_from_year, self.labels_to_year
        if first is not None and last is not None and first > last:
            raise UserError(
                f"Setting 'labels_from_year' ({first}) is after 'labels_to_year' ({last}). "
                "Change one so that the window holds at least a year."
            )


def _typed_if_unset(field: pa.Field) -> pa.Field:
    if not pa.types.is_null(field.type):
        return field
    return field.with_type(pa.int64() if field.name.endswith("_year") else pa.string())


def _explain(error: Mapping[str, Any]) -> str:
    name = str(error["loc"][0])
    if name not in Settings.model_fields:
        close = difflib.get_close_matches(name.lower(), Settings.model_fields, n=1)
        remedy = (
            f"Did you mean '{close[0]}'?"
            if close
            else f"Remove it, or use one of: {', '.join(Settings.model_fields)}."
        )
        return f"Unknown setting '{name}'. {remedy}"
    rule = error["msg"].removeprefix("Value error, ").replace("Input should be", "Set it to be")
    rule = rule.replace("a valid tuple", "a list in square brackets")
    return f"Setting '{name}' cannot be {error['input']!r}. {rule}."
