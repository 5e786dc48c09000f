"""Estimates the simulation's equations by OLS."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import stats
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.sandwich_covariance import cov_cluster
from threadpoolctl import threadpool_limits

from firmstress.scenario.equations import (
    ALL_SECTORS,
    CONSTANT,
    MACRO_TERMS,
    SPECIFICATIONS,
    Specification,
)
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, by_firm_and_year, floats, stack
from firmstress.warehouse.settings import Settings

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
    """Estimate each equation: a row per coefficient, or one with the `problem` that stopped it."""
    ordered = by_firm_and_year(panel)
    results = []
    with threadpool_limits(1):
        for name, specification in SPECIFICATIONS.items():
            if name == "market_value" and ordered[specification.outcome].isna().all():
                continue
            try:
                rows = _fit(ordered, specification, settings.winsor_share)
            except NotEstimableError as problem:
                rows = pd.DataFrame({"problem": [str(problem)]})
            results.append(rows.assign(equation=name, is_supplied=False, is_reference=False))
    return stack(results, SCHEMA)


def _fit(panel: pd.DataFrame, specification: Specification, winsor_share: float) -> pd.DataFrame:
    panel = panel.assign(**{CONSTANT: 1.0})
    has_boom = panel.loc[panel["credit_boom"].notna(), "fiscal_year"].nunique() >= MIN_YEARS
    common = [term for term in specification.common_terms if has_boom or term != "credit_boom"]
    variables = [specification.outcome, *common, *specification.sector_terms]
    sample = _estimation_sample(panel, variables)

    limits = pd.DataFrame(
        [
            (name, *np.quantile(sample[name], [winsor_share, 1 - winsor_share, 0.5]))
            for name in variables
            if name not in MACRO_TERMS
        ],
        columns=["term", "lower_limit", "upper_limit", "median"],
    )
    for name, lower, upper, _ in limits.itertuples(index=False):
        sample[name] = sample[name].clip(lower, upper)

    sectors = sorted(sample["sector"].unique())
    labels = [(term, ALL_SECTORS) for term in common]
    labels += [(term, sector) for term in specification.sector_terms for sector in sectors]
    design = _design(sample, labels)
    fit = OLS(floats(sample[specification.outcome]), design, hasconst=True).fit(
        method="qr", cov_type="HC1"
    )
    by_year = cov_cluster(fit, pd.factorize(sample["fiscal_year"])[0])

    # Each reported number is a combination of coefficients: one of them, or a sector average.
    contrasts = dict(zip(labels, np.eye(len(labels)), strict=True))
    shares = sample["sector"].value_counts(normalize=True)
    for term in specification.sector_terms:
        contrasts[term, ALL_SECTORS] = sum(shares[s] * contrasts[term, s] for s in sectors)
    weights = np.array(list(contrasts.values()))
    estimate = weights @ fit.params
    std_error = _standard_errors(weights, fit.cov_params())
    rows = pd.DataFrame(list(contrasts), columns=["term", "sector"]).assign(
        estimate=estimate,
        std_error=std_error,
        p_value=2 * stats.norm.sf(np.abs(estimate / std_error)),
        std_error_by_year=_standard_errors(weights, by_year),
        observations=len(sample),
        r_squared=fit.rsquared,
    )
    return rows.merge(limits, on="term", how="left")


def _estimation_sample(panel: pd.DataFrame, variables: list[str]) -> pd.DataFrame:
    sample = panel[["sector", "fiscal_year", *variables]].dropna()
    if len(sample) < MIN_ROWS or sample["fiscal_year"].nunique() < MIN_YEARS:
        further = ", and gdp_growth in macro" if "gdp_growth" in variables else ""
        if "log_stock_return" in variables:
            further = ", market_value too, and stock_index or stock_return in macro"
        raise NotEstimableError(
            f"It needs {MIN_ROWS} firm-years in {MIN_YEARS} different years, and has {len(sample)} "
            f"in {sample['fiscal_year'].nunique()}. Supply statements with sales, "
            f"operating_profit, net_profit and debt for {MIN_YEARS + 2} years in a row{further}."
        )
    years = sample.groupby("sector")["fiscal_year"]
    is_thick = (years.transform("size") >= MIN_SECTOR_ROWS) & (
        years.transform("nunique") >= MIN_YEARS
    )
    # Where thin sectors hold most of the data, leaving them out would cost more than pooling.
    if is_thick.mean() < 0.5 or is_thick.sum() < MIN_ROWS:
        return sample.assign(sector=ALL_SECTORS)
    return sample[is_thick]


def _design(sample: pd.DataFrame, labels: list[tuple[str, str]]) -> Floats:
    design = np.empty((len(sample), len(labels)), order="F")
    for at, (term, sector) in enumerate(labels):
        design[:, at] = floats(sample[term])
        if sector != ALL_SECTORS:
            design[:, at] *= (sample["sector"] == sector).to_numpy()

    # statsmodels would answer a singular design with one of its many solutions.
    products = design.T @ design
    lengths = np.sqrt(np.diag(products))
    if not lengths.all() or np.linalg.cond(products / np.outer(lengths, lengths)) > 1e12:
        constant = sorted({t for t, _ in labels if t != CONSTANT and sample[t].nunique() == 1})
        cause = f"{', '.join(constant)} never varies" if constant else "its terms are collinear"
        raise NotEstimableError(f"It has no unique solution: {cause}. Check those inputs.")
    return design


def _standard_errors(weights: Floats, covariance: Floats) -> Floats:
    return np.asarray(np.sqrt(np.maximum(np.diag(weights @ covariance @ weights.T), 0)))
