"""Sums each scenario's draws into means by firm, and percentiles by sector and size."""

from collections import defaultdict
from functools import partial
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.frames import nested, records
from firmstress.stress.paths import Path
from firmstress.stress.setup import StressTest, of_kind
from firmstress.workers import run_jobs

PERCENTILES = (10, 25, 50, 75, 90)
_GROUP = ["horizon", "sector", "size_class", "indicator"]
_AMOUNTS = (
    "financial_debt",
    "borrowing_need",
    "equity_shortfall",
    "debt_in_distress",
    "debt_at_risk",
)
_RISKS = ("pd", "pd_std_error", "cumulative_pd", "expected_default", "chance_at_risk")


def summarise_draws(test: StressTest) -> pa.Table:
    """A row per scenario and projection: the expected `path`, and `draws` where there are any."""
    conditions = list(of_kind(test.measures, "condition"))
    means = [*_AMOUNTS, *_RISKS, *conditions, *(f"debt_with_{name}" for name in conditions)]
    schema = pa.schema(
        {
            "scenario": pa.string(),
            "projection": pa.string(),
            "draws": pa.int32(),
            "firms": nested(
                {"firm_id": pa.string(), "horizon": pa.int32()} | dict.fromkeys(means, pa.float64())
            ),
            "percentiles": nested(
                {"horizon": pa.int32()}
                | dict.fromkeys(_GROUP[1:], pa.string())
                | dict.fromkeys(["firms", *(f"p{p}" for p in PERCENTILES)], pa.float64())
            ),
        }
    )
    jobs = [
        partial(_summarise, test, scenario, path, with_draws)
        for with_draws in (True, False)
        for scenario, path in test.paths.items()
        if test.projector.draws(path) or not with_draws
    ]
    return records(run_jobs("draws", jobs, test.settings), schema)


def _summarise(test: StressTest, scenario: str, path: Path, with_draws: bool) -> dict[str, Any]:
    firms = test.projector.simulator.firms
    draws = test.projector.draws(path) if with_draws else 1
    conditions, ratios = of_kind(test.measures, "condition"), of_kind(test.measures, "ratio")
    groups = firms[["sector", "size_class"]].astype("category")
    totals: defaultdict[int, dict[str, np.ndarray]] = defaultdict(dict)
    quantiles = None
    for year in test.projector.years(path, conditions | ratios, with_draws=with_draws):
        sums = totals[year["horizon"].iloc[0]]
        for name, values in _summands(year, list(conditions)).items():
            sums[name] = sums.get(name, 0) + np.bincount(year["firm"], values, len(firms))
        rows = year.filter(["horizon", "draw", *ratios, "pd"]).assign(
            **{name: groups[name].array[year["firm"].to_numpy()] for name in groups.columns}
        )
        found = _quantile_sums(rows)
        quantiles = found if quantiles is None else quantiles.add(found, fill_value=0)

    assert quantiles is not None
    means = pd.concat(
        pd.DataFrame(sums).div(draws).assign(horizon=horizon, firm_id=firms["firm_id"].array)
        for horizon, sums in totals.items()
    )
    if "pd" in means and draws > 1:
        means["pd_std_error"] = np.sqrt(
            (means["squared_pd"] - means["pd"] ** 2).clip(lower=0) / (draws - 1)
        )
    return {
        "scenario": scenario,
        "projection": "draws" if with_draws else "path",
        "draws": draws * with_draws,
        "firms": means,
        "percentiles": quantiles.div(quantiles["draws"], axis=0).reset_index(),
    }


def _summands(year: pd.DataFrame, conditions: list[str]) -> dict[str, pd.Series]:
    debt = year["financial_debt"]
    summands = {name: year[name] for name in ("financial_debt", "borrowing_need", *conditions)}
    summands |= {f"debt_with_{name}": debt * year[name] for name in conditions}
    summands["equity_shortfall"] = (-year["equity"]).clip(lower=0)
    if "pd" in year:
        summands |= {name: year[name] for name in _RISKS if name in year}
        summands["debt_at_risk"] = debt * year["chance_at_risk"]
        summands["squared_pd"] = year["pd"] ** 2
        summands["debt_in_distress"] = debt * year["expected_default"]
    return summands


def _quantile_sums(rows: pd.DataFrame) -> pd.DataFrame:
    """A draw is one whole economy, so its percentiles are what a statistician would observe."""
    sums = ", ".join(f"sum(found[{at}]) as p{p}" for at, p in enumerate(PERCENTILES, 1))
    with duckdb.connect(config={"threads": 1}) as session:
        session.register("simulated", rows)
        found: pd.DataFrame = session.sql(f"""
            select {", ".join(_GROUP)}, count(*) as draws, sum(firms) as firms, {sums}
            from (
                select
                    horizon, indicator, count(*) as firms,
                    coalesce(cast(sector as varchar), 'all') as sector,
                    coalesce(cast(size_class as varchar), 'all') as size_class,
                    quantile_cont(value, {[p / 100 for p in PERCENTILES]}) as found
                from (
                    unpivot simulated on columns(* exclude (horizon, draw, sector, size_class))
                    into name indicator value value
                ) as long
                group by horizon, draw, indicator, cube (long.sector, long.size_class)
            )
            group by all
        """).df()
    return found.set_index(_GROUP)
