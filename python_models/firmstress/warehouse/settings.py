"""Every setting, with its default and its range. docs/run.md explains them."""

import difflib
import json
import os
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

import pyarrow as pa
from duckdb import DuckDBPyRelation
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.setting_types import (
    CashFlowMeasure,
    ClassifierName,
    Column,
    Criterion,
    Day,
    Definition,
    Encoding,
    Folder,
    Fraction,
    Grade,
    InputName,
    ModelName,
    Name,
    NetCashMeasure,
    Number,
    Share,
    SmoothTerm,
    Suspicion,
    Weights,
    Whole,
    Year,
    Years,
)

_SOURCE_DEFAULTS: dict[str, dict[str, Any]] = {
    "demo": {"debt_at_risk_limit": 0.6},
    "us_listed": {
        # The file records implausibly few bankruptcies after fiscal 1999 to 2002.
        "labels_from_year": 2004,
        "test_from_year": 2012,
        "backtest_from_year": 2007,
        "tax_rate": 0.21,
        "currency": "US$",
        "amount_multiple": 1e6,
        "decimal_mark": "point",
        # A publisher's filings cannot be sent back, and their totals should match the source.
        "quarantine_for": (),
    },
    "supersociedades": {
        "tax_rate": 0.35,
        "currency": "COP",
        "amount_multiple": 1e3,
        "quarantine_for": (),
    },
    "cvm": {
        "statement_basis": "consolidated",
        "backtest_from_year": 2016,
        "tax_rate": 0.34,
        "currency": "BRL",
        "amount_multiple": 1e3,
        # Filers sometimes state the wrong scale. Other suspects stay, so that totals match.
        "quarantine_for": ("unit_jump",),
    },
    "sec": {
        "statement_basis": "consolidated",
        "tax_rate": 0.21,
        "currency": "US$",
        "quarantine_for": ("unit_jump",),
    },
}


# Table 3 of Christoffersen, Matin and Mølgaard (2018).
_GAM_TERMS = (
    "retained_earnings_to_size",
    "floored_roe",
    "net_profit_to_size by log_age",
    "net_profit_to_size * log_size",
    "net_profit_to_size * liquid_assets_to_size",
    "net_profit_to_size * other_receivables_to_size",
    "log_size * short_term_bank_debt_to_size",
    "log_size * financial_costs_to_size",
    "log_size * tangible_assets_to_size",
    "liquid_assets_to_size * log_size",
    "liquid_assets_to_size * fixed_costs_to_size",
)
_FRAILTY_TERMS = (
    "retained_earnings_to_size",
    "floored_roe",
    "liquid_assets_to_size",
    "other_receivables_to_size",
    "financial_costs_to_size",
    "net_profit_to_size * log_size",
    "log_size * short_term_bank_debt_to_size",
)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Replay(_Strict):
    """A scenario that repeats `years` of macro history, starting with `from_year`."""

    from_year: Year
    years: Years = 3


class CommodityShock(_Strict):
    """A scenario in which a commodity's price falls to a percentile of its history."""

    variable: Column
    percentile: Annotated[Number, Field(ge=1, le=99)] = 25
    years: Years = 2
    baseline: Name | None = None
    from_year: Year | None = None
    lags: Annotated[Whole, Field(ge=1, le=4)] = 1


class Settings(_Strict):
    source: Literal["demo", "files", "us_listed", "supersociedades", "cvm", "sec", "models"] = (
        "demo"
    )
    data: Folder | None = None
    out: Folder = "output"
    expectations: Folder | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**31)] = 1
    threads: Annotated[Whole, Field(ge=1, le=1024)] = Field(default_factory=_usable_cores)
    duckdb_memory_gb: Annotated[Number, Field(ge=0.5)] | None = None
    dask_scheduler: Name | None = None
    workbook: bool = False
    keep_previous: Annotated[Whole, Field(ge=0)] = 1
    currency: Name | None = None
    amount_multiple: Annotated[Number, Field(gt=0)] = 1
    demo_firms: Annotated[Whole, Field(ge=1, le=5_000_000)] = 3000
    input_models: dict[InputName, str] = Field(default={"statements": "statements"})

    decimal_mark: Literal["point", "comma"] | None = None
    date_order: Literal["day_first", "month_first"] | None = None
    encoding: Encoding | None = None
    max_file_mb: Annotated[Number, Field(gt=0)] = 20_000
    max_workbook_mb: Annotated[Number, Field(gt=0)] = 1_000
    macro_country: Name | None = None

    as_of: Day | None = None
    filing_lag_months: Annotated[Whole, Field(ge=0, le=36)] = 6
    use_restated_figures: bool = False
    statement_basis: Literal["individual", "consolidated"] = "individual"
    interim_periods: Literal["cumulative", "separate"] | None = None
    quarantine_for: tuple[Suspicion, ...] = ("unit_jump", "expense_sign_flip", "part_above_total")
    balance_tolerance: Fraction = 0.01
    allow_partial_debt: bool = True
    net_cash_measures: Annotated[tuple[NetCashMeasure, ...], Field(min_length=1)] = (
        "full",
        "quick_assets",
        "trade",
        "cash",
    )
    growth_basis: Literal["annualised", "year_on_year"] = "annualised"

    default_definition: Definition | None = None
    labels_from_year: Year | None = None
    labels_to_year: Year | None = None
    test_from_year: Year | None = None
    pd_covariates: tuple[Column, ...] = ()
    winsor_share: Annotated[Number, Field(ge=0, le=0.2)] = 0.01
    further_features: bool = True
    pd_models: Annotated[tuple[ModelName, ...], Field(min_length=1)] = get_args(ModelName)
    split: Literal["time", "firm", "row"] = "time"
    search: Literal["quick", "paper"] = "quick"
    champion: Literal[ModelName, "average"] | None = None
    long_run_default_rate: Share | None = None
    frozen_models: Folder | None = None
    macro_covariate: Column | None = None
    gam_terms: tuple[SmoothTerm, ...] = _GAM_TERMS
    frailty_terms: tuple[SmoothTerm, ...] = _FRAILTY_TERMS

    monthly_link: Literal["probit", "logit"] = "probit"
    monthly_split: Literal["firm", "row"] = "firm"
    monthly_outlier_share: Annotated[Number, Field(ge=0, le=0.05)] = 0.005
    monthly_adjustment: Literal["overall", "industry"] = "overall"

    intensity_simulations: Annotated[Whole, Field(ge=1, le=100_000)] = 1000
    risk_factor_variables: Annotated[tuple[Column, ...], Field(min_length=1)] = (
        "gdp_growth",
        "policy_rate",
        "stock_return",
    )

    parameter_uncertainty: bool = False
    lgd: Fraction = 0.4
    credit_conversion_factor: Fraction = 0.4
    euro_rate: Annotated[Number, Field(gt=0)] | None = None
    scenario_weights: Weights = Field(default={})
    capital_confidence: Annotated[Number, Field(ge=0.9, le=0.9999)] = 0.995
    vasicek_loading: Literal["root", "printed"] = "root"

    distress_criteria: Annotated[tuple[Criterion, ...], Field(min_length=1)] = get_args(Criterion)
    distress_ratings: tuple[Grade, ...] = ("B", "CCC", "CC", "C", "SD", "RD", "D", "E")
    cash_flow_measures: Annotated[tuple[CashFlowMeasure, ...], Field(min_length=1)] = get_args(
        CashFlowMeasure
    )
    trim_share: Annotated[Number, Field(ge=0, le=0.2)] = 0.01
    miss_aversion: Share | None = None
    flag_share: Annotated[Number, Field(gt=0, le=1)] = 0.1
    warning_horizon: Annotated[Whole, Field(ge=1, le=10)] = 1
    warning_loss: Literal["squared", "linear"] = "squared"
    min_distress_events: Annotated[Whole, Field(ge=1)] = 10
    cover_threshold: Annotated[Number, Field(gt=0)] = 2

    stress_start_year: Year | None = None
    max_cost_to_sales: Annotated[Number, Field(gt=1)] = 2
    tax_rate: Annotated[Number, Field(ge=0, lt=1)] = 0.25
    variable_rate_share: Fraction = 0.8
    assumed_interest_rate: Fraction = 0.06
    max_interest_rate: Annotated[Number, Field(gt=0, le=10)] = 0.5
    borrowing_rule: Literal["shortfall", "deterioration", "printed"] = "deterioration"
    debt_regression_weight: Fraction = 0.5
    asset_floor: Annotated[Number, Field(gt=0, le=1)] = 0.1
    assumed_cost_elasticity: Annotated[Number, Field(ge=0, le=1.5)] = 0.8
    stress_draws: Annotated[Whole, Field(ge=0, le=100_000)] = 20
    further_equations: bool = True
    replays: dict[Name, Replay] = Field(default={})
    commodity_scenarios: dict[Name, CommodityShock] = Field(default={})
    debt_at_risk_limit: Share | None = None
    expected_defaults_limit: Share | None = None
    backtest_from_year: Year | None = None
    backtest_model: ClassifierName | None = None

    @classmethod
    def from_vars(
        cls, requested: Mapping[str, Any], shared: Mapping[str, Any] | None = None
    ) -> Self:
        """Check what the user asked for and fill in the rest.

        `shared` are the vars of a project that imports this one. They may be meant for another
        package, so only our names and near misses count.
        """
        ours = {
            name: value
            for name, value in (shared or {}).items()
            if difflib.get_close_matches(name, cls.model_fields, cutoff=0.9)
        }
        requested = ours | dict(requested)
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
        """The settings as one row with a column for each, for SQL models to join."""
        row = self.model_dump(mode="json")
        flat = {name: value for name, value in row.items() if not isinstance(value, dict)}
        table = pa.Table.from_pylist([flat | {"as_of": self.as_of, "as_json": json.dumps(row)}])
        return table.cast(pa.schema(_typed_if_unset(field) for field in table.schema))

    def _check_combination(self) -> None:
        if self.source == "demo" and self.data is not None:
            raise UserError(
                "Setting 'data' is given, but source 'demo' reads no files. "
                "Remove one of the two, or choose source 'files'."
            )
        if "statements" not in self.input_models:
            raise UserError("Setting 'input_models' names no model for statements. Add one.")
        if self.source not in ("demo", "models") and self.data is None:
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
    if pa.types.is_list(field.type):
        return field.with_type(pa.list_(pa.string()))
    if field.name == "as_of":
        return field.with_type(pa.date32())
    if not pa.types.is_null(field.type):
        return field
    declared = str(Settings.model_fields[field.name].annotation)
    if "Annotated[int" in declared:
        return field.with_type(pa.int64())
    return field.with_type(pa.float64() if "Annotated[float" in declared else pa.string())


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
    if error["type"] in ("missing", "extra_forbidden"):
        verb, remedy = ("lacks", "Add") if error["type"] == "missing" else ("has no", "Remove")
        return f"Setting '{name}' {verb} '{error['loc'][-1]}'. {remedy} it."
    return f"Setting '{name}' cannot be {error['input']!r}. {rule}."
