"""Estimates how every risk factor moves, and gathers what a simulation starts from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from firmstress.errors import NotEstimableError
from firmstress.frames import Floats, Integers
from firmstress.intensity.distances import ORDER, Distances
from firmstress.intensity.equations import FactorEquation
from firmstress.intensity.macro import Macro
from firmstress.intensity.model import ECONOMY_FACTORS, Basis, IntensityModel

_FEWEST_FIRMS_IN_INDUSTRY = 10
_WHOLE_COUNTRY = "all"


@dataclass(frozen=True)
class Dynamics:
    """Arrays are by factor, and then by industry or by current firm. An economy's factor is one
    from which no firm has a distance."""

    factors: list[str]
    firms: pd.DataFrame
    industry: Integers
    # Each industry's country.
    countries: list[str]
    equations: list[list[FactorEquation]]
    # The last steps, oldest first.
    recent_means: Floats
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
        used = {
            name.removesuffix("_level").removesuffix("_trend") for name in model.features.scalings
        }
        factors = [f for f in (*basis.trended, *basis.current, *ECONOMY_FACTORS) if f in used]
        last = rows.loc[rows["is_start"], "period"].max()
        observed = rows[rows["period"] <= last]
        rows = _by_industry(observed, factors, winsor_share)
        firms = rows[rows["is_start"]].sort_values(["country", "sector", "firm_id"])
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
            changes, steps = macros[country].history(periods, basis.steps_per_year)
            for number, factor in enumerate(factors):
                options = [whole] if factor in ECONOMY_FACTORS else [own, whole]
                levels, equation = _first_fit(
                    [o[factor].to_numpy() for o in options], changes, -periods[0] % steps, steps
                )
                means[number, at] = levels
                equations[number].append(equation)

        ids, firm_ids = pd.factorize(rows["firm_id"], sort=True)
        current = pd.Index(firm_ids).get_indexer(firms["firm_id"])
        # Firms that are gone still show how distances move, if their industry is still there.
        known = keys.get_indexer(pd.MultiIndex.from_frame(rows[["country", "industry"]]))
        step, kept = rows["period"].to_numpy() - periods[0], max(basis.window, ORDER)
        recent_means = np.array([_last_steps(each, kept, basis.window) for each in means])
        fitted, recent = [], []
        for number, factor in enumerate(factors):
            history = np.full((len(firm_ids), len(periods)), np.nan)
            history[ids, step] = np.where(
                known >= 0, rows[factor] - means[number, known, step], np.nan
            )
            fitted.append(
                Distances.fit(history * (factor not in ECONOMY_FACTORS), basis.steps_per_year)
            )
            # The start is not winsorised, so that it has the firm's own PD.
            history[ids, step] = observed[factor]
            values = _last_steps(history[current], kept, basis.window)
            recent.append(values - recent_means[number, industry])
        return cls(
            factors,
            firms,
            industry,
            [country for country, _ in keys],
            equations,
            recent_means,
            np.array(recent),
            np.array([each.constant[current] for each in fitted]),
            np.array([each.lags[current] for each in fitted]),
            np.array([each.deviation[current] for each in fitted]),
            _pooled(np.column_stack([each.errors.ravel() for each in fitted])),
        )


def _by_industry(rows: pd.DataFrame, factors: list[str], winsor_share: float) -> pd.DataFrame:
    """A sector with few firms moves with its whole country."""
    own = [name for name in factors if name not in ECONOMY_FACTORS]
    limited = {f: rows[f].clip(*rows[f].quantile([winsor_share, 1 - winsor_share])) for f in own}
    periods = rows.groupby(["country", "sector"])["period"]
    is_thick = periods.transform("size") >= _FEWEST_FIRMS_IN_INDUSTRY * rows["period"].nunique()
    return rows.assign(industry=rows["sector"].where(is_thick, _WHOLE_COUNTRY), **limited)


def _first_fit(
    options: list[Floats], changes: Floats, first: int, steps: int
) -> tuple[Floats, FactorEquation]:
    for levels in options:
        if equation := FactorEquation.fit(levels, changes, first, steps):
            return levels, equation
    if np.isnan(options[-1][-1]):
        # No current firm has this factor, so its path is never read.
        return options[-1], FactorEquation(0, np.zeros(changes.shape[1]), 0, options[-1] * 0)
    raise NotEstimableError(
        f"Supply risk factors and macro for {changes.shape[1] + 8} years in each country, or as "
        "many quarters with prices and quarterly macro."
    )


def _last_steps(history: Floats, count: int, window: int) -> Floats:
    """A gap takes the level. A series with no value is 0, and the model never reads it."""
    padded = np.pad(history, ((0, 0), (count, 0)), constant_values=np.nan)[:, -count:]
    level = pd.DataFrame(padded[:, -window:]).mean(axis="columns").fillna(0).to_numpy()
    return np.where(np.isnan(padded), level[:, np.newaxis], padded)


def _pooled(errors: Floats) -> Floats:
    errors = errors[np.isfinite(errors).any(axis=1)]
    for column in errors.T:
        is_known = np.isfinite(column)
        known = column[is_known] if is_known.any() else np.zeros(1)
        column[~is_known] = np.resize(known, (~is_known).sum())
        column -= column.mean()
        column /= column.std() or 1
    return errors
