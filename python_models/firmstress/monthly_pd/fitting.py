"""Fits the monthly models on ratios, on the registry, and on lenders' ratings and spreads."""

from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.diagnostics import diagnose
from firmstress.monthly_pd.panels import on_basis, ratios_in, registry_rows, thinned
from firmstress.monthly_pd.regression import pseudo_r_squared
from firmstress.monthly_pd.specifications import (
    REGISTRY,
    Fitted,
    Rows,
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
_SCHEMA = pa.schema(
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
    table = training.order("firm_key, period").to_arrow_table()
    frame = table.to_pandas(categories=["industry"], self_destruct=True, split_blocks=True)
    rows = Rows.of(frame.astype({"industry": _alphabetical(frame["industry"])}), ratios)
    del table, frame
    try:
        specifications = Specifications(rows, settings)
        fitted = specifications.fit()
        described = [_describe("ratios", *each, specifications) for each in fitted.items()]
        jobs = [partial(_single_factor, rows, name, settings.monthly_link) for name in rows.terms]
        described[0]["single_factors"] = pd.concat(
            run_jobs("single factors", jobs, settings, stay_local=True)
        )
        described[2]["tests"] = diagnose(specifications, fitted["model_3"][0])
    except NotEstimableError as problem:
        return records([{"measure": "ratios", "problem": str(problem)}], _SCHEMA)
    return records(described, _SCHEMA)


def fit_on_registry(panel: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Fit the model that also knows each borrower's record: one row, with any `problem`.

    It learns from the statements filed by each month, as it is used, and keeps outliers.
    """
    training = thinned(panel.filter("sample = 'training'"), _MOST_REGISTRY_ROWS).df()
    try:
        rows = registry_rows(on_basis(training, "filed"), ratios_in(panel.columns))
        specifications = Specifications(rows, settings)
        (fitted,) = run_jobs("monthly PD", [specifications.controlled], settings, stay_local=True)
        described = _describe(REGISTRY, REGISTRY, fitted, specifications)
    except NotEstimableError as problem:
        described = {"measure": REGISTRY, "problem": str(problem)}
    return records([described], _SCHEMA)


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
            fitted = specifications.fit()
        except NotEstimableError as problem:
            rows.append({"measure": measure, "problem": str(problem)})
            continue
        test = loans[~is_training]
        for name, each in fitted.items():
            scores = test.assign(pd=each[0].pds(test, settings.monthly_link))
            rows.append(_describe(measure, name, each, specifications) | {"scores": scores})
    return records(rows, _SCHEMA)


def _describe(
    measure: str, name: str, fitted: Fitted, specifications: Specifications
) -> dict[str, Any]:
    model, coefficients = fitted
    return {
        "measure": measure,
        "model": name,
        "pseudo_r_squared": specifications.pseudo_r_squared(model),
        "terms": model.terms,
        "industries": model.industries,
        "by_cell": model.coefficients.tolist(),
        "coefficients": coefficients,
    }


def _alphabetical(column: pd.Series) -> pd.CategoricalDtype:
    return pd.CategoricalDtype(sorted(column.cat.categories), ordered=True)


def _single_factor(rows: Rows, name: str, link: str) -> pd.DataFrame:
    at = rows.terms.index(name)
    regression = replace(rows, values=rows.values[:, at : at + 1]).regress(link)
    fit = pseudo_r_squared(regression.fit.log_likelihood, rows.outcome)
    return coefficient_table([name], regression)[1:].assign(pseudo_r_squared=fit)
