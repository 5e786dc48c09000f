"""The credit boom indicator, which Cuesta-Mora and Gómez (2025) use but do not define."""

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.warehouse.frames import Floats, floats, stack

# The Basel credit gap's 400,000 for quarters, divided by 4 ** 4 for years.
SMOOTHING = 1562.5
# A trend through fewer years mostly measures where the series happens to start.
YEARS_FOR_TREND = 5

_SCHEMA = pa.schema({"scenario": pa.string(), "year": pa.int32(), "credit_boom": pa.float64()})


def one_sided_gap(series: Floats) -> Floats:
    """Each year's distance from the Hodrick-Prescott trend of the years up to it."""
    gap = np.full(len(series), np.nan)
    for end in range(YEARS_FOR_TREND, len(series) + 1):
        # Solved here, since importing statsmodels would take longer than the rest of a scenario.
        curvature = np.diff(np.eye(end), 2, axis=0)
        trend = np.linalg.solve(np.eye(end) + SMOOTHING * curvature.T @ curvature, series[:end])
        gap[end - 1] = series[end - 1] - trend[-1]
    return gap


def standardised_gap(series: Floats, observed_years: int) -> Floats:
    """The credit gap, in standard deviations of its first `observed_years`.

    The rest of the series is a scenario.
    """
    gap = one_sided_gap(series)
    observed = gap[YEARS_FOR_TREND - 1 : observed_years]
    # A straight line leaves only rounding noise, which must not be scaled up into a cycle.
    if len(observed) < 2 or not observed.std() > 1e-8 * np.abs(series).max():
        return np.full(len(series), np.nan)
    return np.asarray((gap - observed.mean()) / observed.std())


def credit_boom(credit: pd.DataFrame) -> pa.Table:
    """Work out the credit boom indicator for history and along each scenario.

    `credit` has (scenario, year, credit_to_gdp) rows, where history has no scenario.
    """
    history = credit[credit["scenario"].isna()].sort_values("year")
    # The filter needs an unbroken series, so only the years since the last gap count.
    spell = history["year"].diff().ne(1).fillna(True).cumsum()
    history = history[spell == spell.max()]
    past = floats(history["credit_to_gdp"])

    results = [history.assign(credit_boom=standardised_gap(past, len(past)))]
    for _, rows in credit.groupby("scenario"):
        path = rows.sort_values("year")
        years = np.concatenate([history["year"], path["year"]])
        if len(past) and (np.diff(years) == 1).all():
            joined = np.concatenate([past, floats(path["credit_to_gdp"])])
            results.append(
                path.assign(credit_boom=standardised_gap(joined, len(past))[len(past) :])
            )
    return stack(results, _SCHEMA)
