"""Estimates the simulation's equations by OLS."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import ndtr

from firmstress.scenario.equations import (
    ALL_SECTORS,
    CONSTANT,
    MACRO_TERMS,
    SPECIFICATIONS,
    Specification,
)
from firmstress.scenario.least_squares import Block, least_squares
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, Integers, floats, stack
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.threads import single_threaded_blas

MIN_ROWS = 100
MIN_SECTOR_ROWS = 30
# Macro coefficients are identified by years, however many firms each year holds.
MIN_YEARS = 5

SCHEMA = pa.schema(
    {
        "equation": pa.string(),
        "term": pa.string(),
        "sector": pa.string(),
        "estimate": pa.float64(),
        "std_error": pa.float64(),
        "p_value": pa.float64(),
        "std_error_by_year": pa.float64(),
        "lower_limit": pa.float64(),
        "upper_limit": pa.float64(),
        "median": pa.float64(),
        "observations": pa.int64(),
        "r_squared": pa.float64(),
        "is_supplied": pa.bool_(),
        "is_reference": pa.bool_(),
        "problem": pa.string(),
    }
)


def fit_equations(panel: pd.DataFrame, settings: Settings) -> pa.Table:
    """Estimate each equation: a row per coefficient, or one with the `problem` that stopped it.

    `panel` must be sorted, for the last digits to be the same on every run.
    """
    panel = panel.assign(sector=panel["sector"].astype("category"), **{CONSTANT: 1.0})
    results = []
    with single_threaded_blas():
        for name, specification in SPECIFICATIONS.items():
            if name == "market_value" and panel[specification.outcome].isna().all():
                continue
            try:
                rows = _fit(panel, specification, settings.winsor_share)
            except NotEstimableError as problem:
                rows = pd.DataFrame({"problem": [str(problem)]})
            results.append(rows.assign(equation=name, is_supplied=False, is_reference=False))
    return stack(results, SCHEMA)


def _fit(panel: pd.DataFrame, specification: Specification, winsor_share: float) -> pd.DataFrame:
    has_boom = panel.loc[panel["credit_boom"].notna(), "fiscal_year"].nunique() >= MIN_YEARS
    common = [term for term in specification.common_terms if has_boom or term != "credit_boom"]
    variables = [specification.outcome, *common, *specification.sector_terms]
    by_sector = _estimation_sample(panel, variables)
    sample = np.concatenate(list(by_sector.values()))

    values, limits = np.empty((len(sample), len(variables)), order="F"), []
    for name, column in zip(variables, values.T, strict=True):
        column[:] = floats(panel[name])[sample]
        if name not in MACRO_TERMS:
            lower, upper, median = np.quantile(column, [winsor_share, 1 - winsor_share, 0.5])
            np.clip(column, lower, upper, out=column)
            limits.append((name, lower, upper, median))

    shared = [(term, ALL_SECTORS) for term in common]
    labels = shared + [(term, each) for term in specification.sector_terms for each in by_sector]
    years, blocks, first = pd.factorize(panel["fiscal_year"].to_numpy()[sample])[0], [], 0
    for sector, members in by_sector.items():
        own = shared + [(term, sector) for term in specification.sector_terms]
        part, first = slice(first, first + len(members)), first + len(members)
        columns = [labels.index(label) for label in own]
        blocks.append(Block(values[part, 0], values[part, 1:], columns, years[part]))
    fit = least_squares(blocks)
    if fit is None:
        ranges = dict(zip(variables[1:], np.ptp(values[:, 1:], axis=0), strict=True))
        constant = sorted(name for name, span in ranges.items() if name != CONSTANT and not span)
        cause = f"{', '.join(constant)} never varies" if constant else "its terms are collinear"
        raise NotEstimableError(f"It has no unique solution: {cause}. Check those inputs.")

    # Each reported number is a combination of coefficients: one of them, or a sector average.
    contrasts = dict(zip(labels, np.eye(len(labels)), strict=True))
    for term in specification.sector_terms:
        shares = np.array([len(members) / len(sample) for members in by_sector.values()])
        contrasts[term, ALL_SECTORS] = shares @ [contrasts[term, sector] for sector in by_sector]
    weights = np.array(list(contrasts.values()))
    estimate, std_error = weights @ fit.coefficients, _standard_errors(weights, fit.robust)
    rows = pd.DataFrame(list(contrasts), columns=["term", "sector"]).assign(
        estimate=estimate,
        std_error=std_error,
        p_value=2 * ndtr(-np.abs(estimate / std_error)),
        std_error_by_year=_standard_errors(weights, fit.clustered),
        observations=len(sample),
        r_squared=1 - fit.mean_square / values[:, 0].var(),
    )
    bounds = pd.DataFrame(limits, columns=["term", "lower_limit", "upper_limit", "median"])
    return rows.merge(bounds, on="term", how="left")


def _estimation_sample(panel: pd.DataFrame, variables: list[str]) -> dict[str, Integers]:
    """The positions of the rows to fit on, by sector. Pooled sectors count as one."""
    is_whole = panel[["sector", "fiscal_year", *variables]].notna().all(axis="columns")
    whole = np.flatnonzero(is_whole)
    years = panel["fiscal_year"].to_numpy()[whole]
    if len(whole) < MIN_ROWS or len(pd.unique(years)) < MIN_YEARS:
        further = ", and gdp_growth in macro" if "gdp_growth" in variables else ""
        if "log_stock_return" in variables:
            further = ", market_value too, and stock_index or stock_return in macro"
        raise NotEstimableError(
            f"It needs {MIN_ROWS} firm-years in {MIN_YEARS} different years, and has {len(whole)} "
            f"in {len(pd.unique(years))}. Supply statements with sales, "
            f"operating_profit, net_profit and debt for {MIN_YEARS + 2} years in a row{further}."
        )
    sectors = panel["sector"].iloc[whole]
    thick = {
        str(sector): whole[at]
        for sector, at in sorted(sectors.groupby(sectors).indices.items())
        if len(at) >= MIN_SECTOR_ROWS and len(pd.unique(years[at])) >= MIN_YEARS
    }
    # Where thin sectors hold most of the data, leaving them out would cost more than pooling.
    is_enough = sum(map(len, thick.values())) >= max(len(whole) / 2, MIN_ROWS)
    return thick if is_enough else {ALL_SECTORS: whole}


def _standard_errors(weights: Floats, covariance: Floats) -> Floats:
    return np.asarray(np.sqrt(np.maximum(np.diag(weights @ covariance @ weights.T), 0)))
