"""Backtests the hazard models: forecasts each year from earlier ones, with intervals.

It follows sections 5 to 7 of Christoffersen, Matin and Mølgaard (2018).
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy.special import expit

from firmstress.annual_pd.folds import TRAINING_SAMPLE, assign_folds
from firmstress.annual_pd.hazards import Hazards
from firmstress.annual_pd.panels import feature_columns, read_for_fitting
from firmstress.estimators.additive import AdditiveFit
from firmstress.estimators.counts import count_quantile, default_counts
from firmstress.estimators.dependence import Dependence, LogitFrailty, independent
from firmstress.estimators.losses import Book
from firmstress.estimators.sampling import backtest_window
from firmstress.hazard.kupiec import BREACH_RATE
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, floats, nested, records
from firmstress.warehouse.reuse import Job, ResultCache

# An outcome is settled only two years after the statement that it belongs to.
_GAP_YEARS = 2
_ENDS = np.array([BREACH_RATE, 1 - BREACH_RATE])
_NUMBER = pa.float64()
_SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "year": pa.int32(),
        "scores": nested({"pd": _NUMBER, "outcome": pa.bool_(), "financial_debt": _NUMBER}),
        "portfolios": nested(
            {"lender_id": pa.string()}
            | dict.fromkeys(["firms", "defaults", "fewest", "most"], pa.int64())
            | {"mean_pd": _NUMBER}
        ),
        "debt_lower": _NUMBER,
        "debt_upper": _NUMBER,
    }
)


@dataclass(frozen=True)
class Forecast:
    """One year's PDs, and how the firms' defaults depend on each other."""

    pd: Floats
    dependence: Dependence = independent

    @classmethod
    def of(cls, fit: AdditiveFit, matrix: Floats, with_parameter_uncertainty: bool) -> Self:
        log_odds, variance = fit.scorer.log_odds(matrix), fit.sigma**2
        if with_parameter_uncertainty:
            # To first order, an error in the coefficients moves the total as a common shift would.
            weights = expit(log_odds) * expit(-log_odds)
            design = fit.scorer.basis.design(matrix)
            slope = sum(weights[rows] @ chunk for rows, chunk in design) / weights.sum()
            variance += slope @ fit.covariance @ slope
        if variance == 0:
            return cls(expit(log_odds))
        frailty = LogitFrailty(variance**0.5)
        return cls(frailty.mean_pd(log_odds), frailty)

    def count_interval(self, members: np.ndarray | slice = slice(None)) -> tuple[int, int]:
        """The central 90% interval of the number of defaults. Its upper end is the 95% VaR."""
        probabilities = default_counts(self.pd[members], self.dependence)
        return count_quantile(probabilities, _ENDS[0]), count_quantile(probabilities, _ENDS[1])


def backtest(
    panel: DuckDBPyRelation, portfolios: DuckDBPyRelation, after: int, hazards: Hazards
) -> pa.Table:
    """Read the risk set and forecast its years after `after`, if any hazard model is asked for."""
    if not hazards.is_any_wanted:
        return _SCHEMA.empty_table()
    rows = read_for_fitting(feature_columns(panel, hazards.settings, hazards.unused))
    return forecast_years(rows, portfolios.df(), after, hazards, "hazard_forecasts")


def forecast_years(
    panel: pd.DataFrame,
    portfolios: pd.DataFrame,
    after: int,
    hazards: Hazards,
    name: str | None = None,
) -> pa.Table:
    """Forecast each year after `after` with models fitted on what was known by then.

    Returns a row per model and year, where the years before hold enough events. `panel` is sorted
    by firm and year. With a `name` to keep them under, a year's forecasts are made again only if a
    row that they read has changed.
    """
    years, hashes = panel["fiscal_year"], pd.util.hash_pandas_object(panel, index=False).to_numpy()
    jobs = []
    for year in sorted(years[years > after].unique().tolist(), reverse=True):
        read = hashes[(years == year) | (years <= year - _GAP_YEARS)]
        lent = portfolios.loc[portfolios["year"] == year, ["lender_id", "firm_id"]]
        lent = lent.sort_values(["lender_id", "firm_id"], ignore_index=True)
        work = partial(_forecast_year, panel, lent, year, hazards)
        jobs.append(Job([year, list(panel), read, lent, hazards.catalogue], work))
    found = ResultCache(hazards.settings, name).run("hazard backtest", jobs)
    return pa.concat_tables([_SCHEMA.empty_table(), *found])


def _forecast_year(
    panel: pd.DataFrame, lent: pd.DataFrame, year: int, hazards: Hazards
) -> pa.Table:
    is_known = panel["fiscal_year"] <= year - _GAP_YEARS
    known = backtest_window(panel, is_known, hazards.settings.seed)
    active = panel[panel["fiscal_year"] == year]
    members = {"all": np.full(len(active), True)} | {
        str(lender): active["firm_id"].isin(rows["firm_id"]).to_numpy()
        for lender, rows in lent.groupby("lender_id")
    }
    debt, rows = np.nan_to_num(floats(active["financial_debt"])).clip(0), []
    for model, forecast in _forecasts(known, active, hazards):
        losses = Book(debt, forecast.pd, forecast.dependence, hazards.settings.seed).losses
        lower, upper = losses.quantiles(_ENDS) if debt.any() else (None, None)
        books = pd.DataFrame(
            [
                (
                    name,
                    own.sum(),
                    active["outcome"][own].sum(),
                    forecast.pd[own].mean(),
                    *forecast.count_interval(own),
                )
                for name, own in members.items()
            ],
            columns=["lender_id", "firms", "defaults", "mean_pd", "fewest", "most"],
        )
        rows.append(
            {
                "model": model,
                "year": year,
                "scores": active[["outcome", "financial_debt"]].assign(pd=forecast.pd),
                "portfolios": books,
                "debt_lower": lower,
                "debt_upper": upper,
            }
        )
    return records(rows, _SCHEMA)


def _forecasts(
    known: pd.DataFrame, active: pd.DataFrame, hazards: Hazards
) -> Iterator[tuple[str, Forecast]]:
    for name, trained in hazards.train_trees(known.assign(sample=TRAINING_SAMPLE)).items():
        if not isinstance(trained, str):
            yield name, Forecast(trained.model.predict(active))
    if not hazards.additive:
        return
    try:
        assign_folds(known, hazards.settings.seed)
        examples = hazards.selecting(known)
        matrix = examples.features.matrix(active)
    except NotEstimableError:
        return
    for name, learner in hazards.additive.items():
        with suppress(NotEstimableError):
            fit = learner.fit(examples, examples.selected)
            yield name, Forecast.of(fit, matrix, hazards.settings.parameter_uncertainty)
