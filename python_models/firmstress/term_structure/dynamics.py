"""Estimates how every risk factor moves, and gathers what a simulation starts from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
import pandas as pd

from firmstress.term_structure.distances import ORDER, Distances
from firmstress.term_structure.equations import FactorEquation
from firmstress.term_structure.macro import Macro
from firmstress.term_structure.model import Basis, IntensityModel
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers, floats

_FEWEST_FIRMS_IN_INDUSTRY = 10
_WHOLE_COUNTRY = "all"
_FROM_PRICES = ("market_cover", "distance_to_default", "idiosyncratic_volatility")


@dataclass(frozen=True)
class Dynamics:
    """How the factors move. Arrays are by factor, and then by industry or by current firm."""

    industry: Integers
    # The past steps that the equations were fitted on.
    periods: Integers
    # Then by variable of the industry's country, with zeros beyond its last.
    slopes: Floats
    persistence: Floats
    # The residuals of the industries' means, with the past step as a first axis.
    shared_errors: Floats
    start_means: Floats
    # The last steps, oldest first.
    recent_distances: Floats
    constants: Floats
    lags: Floats
    deviations: Floats
    # A row for each past firm and step, so that a draw keeps the factors' correlation and tails.
    errors: Floats

    @classmethod
    def fit(
        cls,
        rows: pd.DataFrame,
        basis: Basis,
        model: IntensityModel,
        macros: Mapping[str, Macro],
        winsor_share: float,
    ) -> Self:
        """Estimate on the panel's `rows`, which are in order of firm and period."""
        factors = list(model.features.scalings)
        last = rows.loc[rows["is_start"], "period"].max()
        observed = rows[rows["period"] <= last]
        rows = _by_industry(observed, factors, winsor_share)
        firms = current_firms(rows)
        periods = np.arange(rows["period"].min(), last + 1)
        of_firms = pd.MultiIndex.from_frame(firms[["country", "industry"]])
        keys = of_firms.unique()
        industry = keys.get_indexer(of_firms)

        of_countries = rows.groupby(["country", "period"])[factors].mean()
        of_industries = rows.groupby(["country", "industry", "period"])[factors].mean()
        means = np.full((len(factors), len(keys), len(periods)), np.nan)
        equations: list[list[FactorEquation]] = [[] for _ in factors]
        for at, (country, name) in enumerate(keys):
            whole = of_countries.loc[country].reindex(periods)
            own = (
                whole
                if name == _WHOLE_COUNTRY
                else of_industries.loc[country, name].reindex(periods)
            )
            for number, factor in enumerate(factors):
                levels, equation = _fit_mean(
                    factor, own[factor], whole[factor], macros[country], basis
                )
                means[number, at] = levels
                equations[number].append(equation)

        ids, firm_ids = pd.factorize(rows["firm_id"], sort=True)
        current = pd.Index(firm_ids).get_indexer(firms["firm_id"])
        # Firms that are gone still show how distances move, if their industry is still there.
        known = keys.get_indexer(pd.MultiIndex.from_frame(rows[["country", "industry"]]))
        step = rows["period"].to_numpy() - periods[0]
        start_means = np.array([_last_steps(each)[:, -1] for each in means])
        fitted, recent = [], []
        for number, factor in enumerate(factors):
            history = np.full((len(firm_ids), len(periods)), np.nan)
            history[ids, step] = np.where(
                known >= 0, rows[factor] - means[number, known, step], np.nan
            )
            fitted.append(Distances.fit(history, basis.steps_per_year))
            # The start is not winsorised, so that it has the firm's own PD.
            history[ids, step] = observed[factor]
            values = _last_steps(history[current])
            recent.append(values - _last_steps(means[number])[industry])
        width = max(len(macro.columns) for macro in macros.values())
        slopes = [[np.pad(e.slopes, (0, width - len(e.slopes))) for e in own] for own in equations]
        return cls(
            industry,
            periods,
            np.array(slopes),
            np.array([[each.persistence for each in own] for own in equations]),
            _shared(np.array([[each.residuals for each in own] for own in equations])),
            start_means,
            np.array(recent),
            np.array([each.constant[current] for each in fitted]),
            np.array([each.lags[current] for each in fitted]),
            np.array([each.deviation[current] for each in fitted]),
            _pooled(np.column_stack([each.errors.ravel() for each in fitted])).astype(np.float32),
        )


def current_firms(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that a simulation starts from, in the order of its arrays."""
    return rows[rows["is_start"]].sort_values(["country", "sector", "firm_id"])


def _by_industry(rows: pd.DataFrame, factors: list[str], winsor_share: float) -> pd.DataFrame:
    """Winsorise the factors, and give each row the `industry` whose mean it moves with.

    A sector with few firms moves with its whole country.
    """
    shares = [winsor_share, 1 - winsor_share]
    limited = {name: rows[name].clip(*rows[name].quantile(shares)) for name in factors}
    periods = rows.groupby(["country", "sector"])["period"]
    is_thick = periods.transform("size") >= _FEWEST_FIRMS_IN_INDUSTRY * rows["period"].nunique()
    return rows.assign(industry=rows["sector"].where(is_thick, _WHOLE_COUNTRY), **limited)


def _fit_mean(
    factor: str, own: pd.Series, whole: pd.Series, macro: Macro, basis: Basis
) -> tuple[Floats, FactorEquation]:
    """Fit the equation for an industry's mean of a factor, and return its past means with it.

    The equation leans to that of its `whole` country. With too short a history, both are the
    country's.
    """
    periods = whole.index.to_numpy()
    changes, steps = macro.history(periods, basis.steps_per_year)
    if factor == "relative_size":
        # All firms cannot shrink against their own median.
        changes = changes * 0
    elif factor in _FROM_PRICES:
        # The stock index already holds what interest rates do to share prices.
        changes = changes * ~macro.is_rate
    fit = partial(
        FactorEquation.fit,
        changes=changes,
        first=-periods[0] % steps,
        steps=steps,
        signs=-basis.directions[factor] * macro.directions,
    )
    # Market values move one for one with the index, until the data says otherwise.
    is_tied = [(factor, name) == ("market_cover", "stock_index") for name in macro.columns]
    country = fit(floats(whole), prior=np.array(is_tied) / basis.steps_per_year)
    if country is None and pd.isna(whole.iloc[-1]):
        # No current firm has this factor, so its path is never read.
        country = FactorEquation(np.zeros(changes.shape[1]), 0, floats(whole) * 0)
    if country is None:
        raise NotEstimableError(
            f"Supply risk factors and macro for {changes.shape[1] + 8} years in each country, or "
            "as many quarters with prices and quarterly macro."
        )
    industry = None if own.equals(whole) else fit(floats(own), prior=country.slopes)
    return (floats(own), industry) if industry else (floats(whole), country)


def _last_steps(history: Floats) -> Floats:
    """The last steps of each series, which an autoregression starts from.

    A gap takes the mean of the others, and a series with no value is 0, which the model never
    reads.
    """
    padded = np.pad(history, ((0, 0), (ORDER, 0)), constant_values=np.nan)[:, -ORDER:]
    level = pd.DataFrame(padded).mean(axis="columns").fillna(0).to_numpy()
    return np.where(np.isnan(padded), level[:, np.newaxis], padded)


def _shared(residuals: Floats) -> Floats:
    """Centre the residuals of the steps that most equations have.

    A draw takes a whole step, to keep them together.
    """
    errors = np.moveaxis(residuals, 2, 0)
    counts = np.isfinite(errors).sum(axis=(1, 2))
    errors = np.nan_to_num(errors[counts >= counts.max() / 2])
    return np.asarray(errors - errors.mean(axis=0))


def _pooled(errors: Floats) -> Floats:
    errors = errors[np.isfinite(errors).any(axis=1)]
    for column in errors.T:
        is_known = np.isfinite(column)
        known = column[is_known] if is_known.any() else np.zeros(1)
        column[~is_known] = np.resize(known, (~is_known).sum())
        column -= column.mean()
        column /= column.std() or 1
    return errors
