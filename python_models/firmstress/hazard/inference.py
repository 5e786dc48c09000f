"""What the additive hazard models say about each covariate and each year."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy.special import chdtrc, ndtr

from firmstress.annual_pd.folds import assign_folds
from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.panels import feature_columns, read_for_fitting
from firmstress.estimators.additive import AdditiveFit, AdditiveLearner
from firmstress.estimators.features import Features
from firmstress.estimators.learning import Examples
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import nested, records
from firmstress.warehouse.reuse import ResultCache
from firmstress.warehouse.workers import run_jobs

_NUMBER, _TEXT = pa.float64(), pa.string()
_SCHEMA = pa.schema(
    {
        "panel": _TEXT,
        "model": _TEXT,
        "problem": _TEXT,
        "coefficients": nested(
            {"feature": _TEXT, "term": _TEXT, "is_selected": pa.bool_()}
            | dict.fromkeys(["estimate", "std_error", "p_value"], _NUMBER)
        ),
        "effects": nested(
            dict.fromkeys(["feature", "second_feature"], _TEXT)
            | dict.fromkeys(["value", "second_value", "effect", "std_error"], _NUMBER)
        ),
        "years": nested({"year": pa.int32(), "effect": _NUMBER, "effect_std_error": _NUMBER}),
        **dict.fromkeys(
            ["sigma", "sigma_lower", "sigma_upper", "likelihood_ratio", "p_value"], _NUMBER
        ),
        **dict.fromkeys(["degrees_of_freedom", "aic"], _NUMBER),
    }
)


def describe_hazards(panels: Mapping[str, DuckDBPyRelation], hazards: Hazards) -> pa.Table:
    """Fit the additive hazard models, and return their estimates in a row per panel and model.

    The panels take turns, so that only one is in memory, and an unchanged one is not fitted again.
    """
    tables, settings = [_SCHEMA.empty_table()], hazards.settings
    for name, panel in panels.items() if hazards.additive else ():
        rows = feature_columns(panel, settings, hazards.unused)
        cache = ResultCache(settings, f"hazard_estimates_{name}")
        tables.append(cache.one([rows, hazards.catalogue], partial(_describe, name, rows, hazards)))
    return pa.concat_tables(tables)


def _describe(name: str, rows: DuckDBPyRelation, hazards: Hazards) -> pa.Table:
    settings, models = hazards.settings, hazards.additive
    try:
        examples = _examples(read_for_fitting(rows), hazards)
    except NotEstimableError as problem:
        found: list[dict[str, Any]] = [{"problem": str(problem)}] * len(models)
    else:
        jobs = [partial(_estimates_or_problem, each, examples) for each in models.values()]
        found = run_jobs("hazard estimates", jobs, settings)
    named = zip(models, found, strict=True)
    return records([{"panel": name, "model": model} | each for model, each in named], _SCHEMA)


def _examples(rows: pd.DataFrame, hazards: Hazards) -> Examples:
    assign_folds(rows, hazards.settings.seed)
    job = partial(hazards.selecting, rows)
    return run_jobs("selection", [job], hazards.settings, stay_local=True)[0]


def _estimates_or_problem(learner: AdditiveLearner, examples: Examples) -> dict[str, Any]:
    try:
        return _estimates(learner, examples, examples.selected)
    except NotEstimableError as problem:
        return {"problem": str(problem)}


def _estimates(learner: AdditiveLearner, examples: Examples, kept: Sequence[int]) -> dict[str, Any]:
    if learner.kind == "logit":
        fit = learner.fit(examples, kept)
        return {"coefficients": _coefficients(fit, examples.features)} | akaike(fit)
    if learner.kind == "gam":
        fit = learner.fit(examples, kept)
        return {"effects": partial_effects(fit, examples.features)} | akaike(fit)
    basis, frailty = learner.frailty(examples, kept)
    found = frailty.estimate(precision=1e-3)
    lower, upper = frailty.interval(found.sigma)
    ratio = frailty.likelihood_ratio(found.sigma)
    years = {
        "year": frailty.years,
        "effect": found.effects,
        "effect_std_error": found.effect_errors,
    }
    return {
        "sigma": found.sigma,
        "sigma_lower": lower,
        "sigma_upper": upper,
        "likelihood_ratio": ratio,
        "p_value": chdtrc(1, ratio),
        "years": pd.DataFrame(years),
    } | akaike(AdditiveFit.with_frailty(basis, found), variances=1)


def akaike(fit: AdditiveFit, variances: int = 0) -> dict[str, float]:
    """Akaike's information criterion, and its degrees of freedom with the estimated `variances`."""
    freedom = fit.degrees_of_freedom + variances
    return {"degrees_of_freedom": freedom, "aic": 2 * (freedom - fit.log_likelihood)}


def _coefficients(fit: AdditiveFit, features: Features) -> pd.DataFrame:
    levels = [level for each in features.levels.values() for level in each]
    terms = ["slope"] * len(features.scalings) + ["missing"] * len(features.flagged) + levels
    table = pd.DataFrame({"feature": features.owners, "term": terms})
    chosen = pd.DataFrame(
        {"estimate": fit.scorer.coefficients[1:], "std_error": np.diag(fit.covariance)[1:] ** 0.5},
        index=fit.scorer.basis.linear,
    )
    return table.join(chosen).assign(
        is_selected=table.index.isin(chosen.index),
        p_value=lambda rows: 2 * ndtr(-abs(rows["estimate"] / rows["std_error"])),
    )


def partial_effects(fit: AdditiveFit, features: Features) -> pd.DataFrame:
    """The change in log-odds from the median firm, over a grid in each smooth term's covariates."""
    basis, names = fit.scorer.basis, list(features.scalings)
    tables = [pd.DataFrame()]
    for smooth in basis.smooths:
        scalings = [features.scalings[names[column]] for column in smooth.columns]
        points = 41 if len(scalings) == 1 else 9
        axes = [np.linspace(each.knots[0], each.knots[-1], points) for each in scalings]
        values = [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
        matrix = np.zeros((len(values[0]), len(features.owners)))
        for column, scaling, value in zip(smooth.columns, scalings, values, strict=True):
            matrix[:, column] = scaling.apply(value)
        contrast = basis.expand(matrix) - basis.expand(np.zeros_like(matrix))
        table = {
            "effect": contrast @ fit.scorer.coefficients,
            "std_error": np.einsum("ij,ij->i", contrast @ fit.covariance, contrast) ** 0.5,
        }
        for prefix, column, value in zip(("", "second_"), smooth.columns, values, strict=False):
            table |= {f"{prefix}feature": names[column], f"{prefix}value": value}
        tables.append(pd.DataFrame(table))
    return pd.concat(tables)
