"""Scenarios from a fall in a commodity price, as in section IV.A of Chan-Lau and others (2017)."""

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import stack
from firmstress.warehouse.settings import CommodityShock, Settings

_DOMESTIC = ["gdp_growth", "exchange_rate"]
_SPARE_YEARS = 10
_SCHEMA = pa.schema(
    {
        "scenario": pa.string(),
        "horizon": pa.int32(),
        "sector": pa.string(),
        "variable": pa.string(),
        "value": pa.float64(),
        "problem": pa.string(),
    }
)


def generate_scenarios(
    history: pd.DataFrame, written: pd.DataFrame, start_year: int, settings: Settings
) -> pa.Table:
    """Generate each scenario in `commodity_scenarios`, or a row with its `problem`.

    `history` has (year, variable, value) rows, and `written` the scenarios that may be a baseline.
    """
    levels = history[history["year"] <= start_year].pivot(
        index="year", columns="variable", values="value"
    )
    results = []
    for name, shock in settings.commodity_scenarios.items():
        try:
            results += [
                each.assign(scenario=name + suffix)
                for suffix, each in _generate(levels, written, start_year, shock).items()
            ]
        except NotEstimableError as problem:
            results.append(
                pd.DataFrame([{"scenario": name, "horizon": 1, "problem": str(problem)}])
            )
    return stack(results, _SCHEMA)


def _generate(
    levels: pd.DataFrame, written: pd.DataFrame, start_year: int, shock: CommodityShock
) -> dict[str, pd.DataFrame]:
    if shock.variable in _DOMESTIC:
        raise NotEstimableError(f"Supply a commodity's price as variable, not {shock.variable}.")
    levels = levels.reindex(columns=[*_DOMESTIC, shock.variable]).loc[shock.from_year :]
    changes = _differences(levels, start_year, shock)
    start = levels.to_dict("index")[start_year]
    target = levels[shock.variable].quantile(shock.percentile / 100)
    if not 0 < target < start[shock.variable]:
        raise NotEstimableError(
            f"Percentile {shock.percentile:g} of {shock.variable} is {target:.4g}, which is no "
            f"fall from {start[shock.variable]:.4g}. Supply a lower percentile."
        )
    # It takes a second to import, and few builds have such a scenario.
    from statsmodels.tsa.api import VAR

    var = VAR(changes[:, :2], exog=changes[:, 2:]).fit(shock.lags)

    def forecast(prices: np.ndarray) -> pd.DataFrame:
        moves = np.diff(np.log(np.r_[start[shock.variable], prices]))
        ahead = var.forecast(changes[-shock.lags :, :2], len(moves), moves[:, np.newaxis])
        return pd.DataFrame(
            {
                "gdp_growth": ahead[:, 0],
                "exchange_rate": start["exchange_rate"] * np.exp(ahead[:, 1].cumsum()),
                shock.variable: prices,
            },
            index=pd.RangeIndex(1, len(prices) + 1, name="horizon"),
        )

    rows = _baseline(written, shock)
    given = rows[rows["sector"] == "all"].pivot(index="horizon", columns="variable", values="value")
    horizons = np.arange(1, max([shock.years, *given.index]) + 1)
    held = pd.Series(start[shock.variable], index=horizons)
    calm = forecast(given.get(shock.variable, held).reindex(horizons).to_numpy(float))
    # The price falls by the same share each year, and then stays there.
    progress = np.minimum(horizons / shock.years, 1)
    fallen = forecast(start[shock.variable] * (target / start[shock.variable]) ** progress)

    baseline = calm.assign(**{name: given[name] for name in _DOMESTIC if name in given})
    if baseline.isna().any(axis=None):
        raise NotEstimableError(f"Supply its baseline's paths for all {len(horizons)} years.")
    distress = fallen.assign(
        gdp_growth=baseline["gdp_growth"] + fallen["gdp_growth"] - calm["gdp_growth"],
        exchange_rate=baseline["exchange_rate"] * fallen["exchange_rate"] / calm["exchange_rate"],
    )
    others = rows[~rows["variable"].isin(distress.columns)]
    scenarios = {"": pd.concat([_long(distress), others])}
    return scenarios if shock.baseline else scenarios | {"_baseline": _long(baseline)}


def _differences(levels: pd.DataFrame, start_year: int, shock: CommodityShock) -> np.ndarray:
    """GDP growth and the log changes in exchange rate and price, for unbroken years to the start.

    GDP growth is a difference already.
    """
    needed = 2 * shock.lags + _SPARE_YEARS
    levels = levels.reindex(range(min([start_year, *levels.index]), start_year + 1))
    prices = levels[["exchange_rate", shock.variable]]
    changes = np.column_stack(
        [levels["gdp_growth"], np.diff(np.log(prices.where(prices > 0)), axis=0, prepend=np.nan)]
    )
    changes = changes[np.flatnonzero(np.isnan(changes).any(axis=1))[-1] + 1 :]
    if len(changes) < needed or not _has_one_solution(changes, shock.lags):
        raise NotEstimableError(
            f"Supply gdp_growth, exchange_rate and {shock.variable} in macro, all varying, for the "
            f"{needed + 1} years up to {start_year}."
        )
    return changes


def _has_one_solution(changes: np.ndarray, lags: int) -> bool:
    """Whether the VAR's regressors vary apart from each other.

    If not, statsmodels raises for some designs, and picks one of many solutions for the rest.
    """
    lagged = [changes[lags - lag : -lag, :2] for lag in range(1, lags + 1)]
    design = np.column_stack([np.ones(len(changes) - lags), changes[lags:, 2], *lagged])
    return bool(np.linalg.matrix_rank(design, rtol=1e-10) == design.shape[1])


def _baseline(written: pd.DataFrame, shock: CommodityShock) -> pd.DataFrame:
    rows = written[written["scenario"] == shock.baseline]
    if shock.baseline and not (rows["variable"] == "gdp_growth").any():
        raise NotEstimableError(f"Supply a scenario named {shock.baseline}, with gdp_growth.")
    return rows


def _long(paths: pd.DataFrame) -> pd.DataFrame:
    return paths.melt(ignore_index=False).reset_index()
