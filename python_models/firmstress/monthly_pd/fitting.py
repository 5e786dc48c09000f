"""Fits the monthly models on ratios, on the registry, and on lenders' ratings and spreads."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.diagnostics import diagnose
from firmstress.monthly_pd.panels import (
    conduct_in,
    fetch,
    in_order,
    ratios_in,
    registry_rows,
    stride_for,
)
from firmstress.monthly_pd.regression import Regression, pseudo_r_squared
from firmstress.monthly_pd.rows import Rows
from firmstress.monthly_pd.specifications import (
    MODELS,
    REGISTRY,
    Specifications,
    coefficient_table,
)
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import nested, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_KEYS = ["firm_key", "period", "industry", "is_leveraged", "outcome"]
_FEWEST_LOANS_IN_GRADE = 20
_GRADE_PRIOR = 0.1
_MOST_REGISTRY_ROWS = 1_000_000
_NUMBER, _TEXT = pa.float64(), pa.string()
_ESTIMATES = {"term": _TEXT} | dict.fromkeys(["estimate", "std_error", "p_value"], _NUMBER)
FITS_SCHEMA = pa.schema(
    {
        "measure": _TEXT,
        "model": _TEXT,
        "problem": _TEXT,
        "pseudo_r_squared": _NUMBER,
        "terms": pa.list_(_TEXT),
        "industries": pa.list_(_TEXT),
        "by_cell": pa.list_(pa.list_(_NUMBER)),
        "coefficients": nested({"industry": _TEXT, "leverage": _TEXT} | _ESTIMATES),
        "single_factors": nested(_ESTIMATES | {"pseudo_r_squared": _NUMBER}),
        "tests": nested(
            {"test": _TEXT} | dict.fromkeys(["statistic", "degrees_of_freedom", "p_value"], _NUMBER)
        ),
        "scores": nested(
            {"firm_key": pa.int32(), "period": pa.int32(), "outcome": pa.bool_(), "pd": _NUMBER}
        ),
    }
)


def fit_on_ratios(training: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Fit the three monthly models on ratios: a row per model, or one with the `problem`."""
    ratios = [name for name in training.columns if name not in _KEYS]
    months = in_order(fetch(training), by_cell=True)
    rows = Rows.of(months, ratios)
    try:
        specifications = Specifications(rows, settings)
        described = _describe_all("ratios", MODELS, specifications)
        jobs = [partial(_single_factor, rows, name, settings.monthly_link) for name in rows.terms]
        described[0]["single_factors"] = pd.concat(
            run_jobs("single factors", jobs, settings, stay_local=True)
        )
        jobs = [partial(diagnose, specifications, months["period"])]
        (described[2]["tests"],) = run_jobs("monthly PD", jobs, settings, stay_local=True)
    except NotEstimableError as problem:
        return records([{"measure": "ratios", "problem": str(problem)}], FITS_SCHEMA)
    return records(described, FITS_SCHEMA)


def fit_on_registry(panel: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Fit the model that also knows each borrower's record: one row, with any `problem`.

    It learns from the statements filed by each month, as it is used, and keeps outliers.
    """
    training, ratios = panel.filter("sample = 'training'"), ratios_in(panel.columns)
    ((count, defaults),) = training.aggregate("count(*), count(*) filter (outcome)").fetchall()
    stride = stride_for(count, defaults, _MOST_REGISTRY_ROWS)
    filed = [f"filed_{name} as {name}" for name in ("is_leveraged", *ratios)]
    columns = ["firm_key", "period", "industry", "outcome", *filed, *conduct_in(panel.columns)]
    kept = training.filter(f"(firm_key + period) % {stride} = 0").project(", ".join(columns))
    try:
        rows = registry_rows(in_order(fetch(kept), by_cell=True), ratios)
        described = _describe_all(REGISTRY, [REGISTRY], Specifications(rows, settings))
    except NotEstimableError as problem:
        described = [{"measure": REGISTRY, "problem": str(problem)}]
    return records(described, FITS_SCHEMA)


def frozen_fits(frozen: DuckDBPyRelation, measure: str) -> pa.Table:
    """The rows that `monthly_pd_frozen` holds for a measure, in place of a fit."""
    fits = frozen.select("fits").to_arrow_table().to_pylist()[0]["fits"]
    return records([each for each in fits if each["measure"] == measure], FITS_SCHEMA)


def fit_on_lenders_views(loans: pd.DataFrame, settings: Settings) -> pa.Table:
    """Fit the three monthly models on new loans' ratings and spreads, and score the test loans.

    Only loans that have every measure on offer count, so that all are compared on the same ones.
    """
    needs = {"rating": ["rating"], "spread": ["spread"]}
    offered = {name: columns for name, columns in needs.items() if loans[name].notna().any()}
    if "spread" in offered and loans["maturity_years"].notna().any():
        offered["spread"].append("maturity_years")
    loans = loans.dropna(subset=["outcome", *(name for each in offered.values() for name in each)])
    loans = loans.sort_values(["firm_key", "period", "rating", "spread", "maturity_years"])
    is_training = loans["sample"] == "training"

    counts = loans.loc[is_training, "rating"].value_counts().sort_index()
    grades = counts[counts >= _FEWEST_LOANS_IN_GRADE].sort_values(kind="stable").index[:-1]
    loans = loans.assign(**{f"rating_{grade}": loans["rating"] == grade for grade in grades})
    if "rating" in offered:
        offered["rating"] = sorted(f"rating_{grade}" for grade in grades)

    rows: list[dict[str, Any]] = []
    for measure, terms in offered.items():
        training = Rows.of(loans[is_training], terms, _GRADE_PRIOR * (measure == "rating"))
        try:
            specifications = Specifications(training, settings)
            described = _describe_all(measure, MODELS, specifications)
        except NotEstimableError as problem:
            rows.append({"measure": measure, "problem": str(problem)})
            continue
        test = loans[~is_training]
        for each in described:
            pds = specifications.model(each["model"]).pds(test, settings.monthly_link)
            rows.append(each | {"scores": test.assign(pd=pds)})
    return records(rows, FITS_SCHEMA)


def _describe_all(
    measure: str, names: Sequence[str], specifications: Specifications
) -> list[dict[str, Any]]:
    """Fit the named models, and give a row of `FITS_SCHEMA` for each."""

    def describe(name: str) -> dict[str, Any]:
        return specifications.model(name).model_dump() | {
            "measure": measure,
            "model": name,
            "pseudo_r_squared": specifications.pseudo_r_squared(name),
            "coefficients": specifications.coefficients(name),
        }

    # Model 3 needs Model 2, and shares out its own cells.
    jobs = [partial(describe, name) for name in names if name != "model_3"]
    described = run_jobs("monthly PD", jobs, specifications.settings, stay_local=True)
    return described + [describe(name) for name in names if name == "model_3"]


def _single_factor(rows: Rows, name: str, link: str) -> pd.DataFrame:
    alone = replace(rows, terms=[name], columns=[rows.columns[rows.terms.index(name)]])
    regression = Regression(alone, link)
    fit = pseudo_r_squared(regression.fit.log_likelihood, rows.outcome)
    return coefficient_table([name], regression)[1:].assign(pseudo_r_squared=fit)
