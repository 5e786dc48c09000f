"""Sums each scenario's draws into means by firm, and percentiles by sector and size."""

from dataclasses import dataclass
from functools import partial, reduce
from operator import add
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
_MOST_BLOCKS, _FEWEST_ROWS_IN_BLOCK = 4, 70_000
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
    blocks = [
        (scenario, draws)
        for with_draws in (True, False)
        for scenario, path in test.paths.items()
        for draws in (_blocks(test, path) if with_draws else [range(0)])
    ]
    jobs = [partial(_add_up, test, test.paths[scenario], draws) for scenario, draws in blocks]
    totals: dict[tuple[str, bool], _Sums] = {}
    for (scenario, draws), sums in zip(blocks, run_jobs("draws", jobs, test.settings), strict=True):
        key = scenario, bool(draws)
        totals[key] = totals[key] + sums if key in totals else sums
    return records([_summarise(test, *key, sums) for key, sums in totals.items()], schema)


@dataclass(frozen=True)
class _Sums:
    """Over draws."""

    # By horizon, with a row per firm.
    firms: dict[int, pd.DataFrame]
    quantiles: pd.DataFrame

    def __add__(self, other: "_Sums") -> "_Sums":
        firms = self.firms | {h: self.firms.get(h, 0) + each for h, each in other.firms.items()}
        return _Sums(firms, self.quantiles.add(other.quantiles, fill_value=0))


def _blocks(test: StressTest, path: Path) -> list[range]:
    """They go by the data alone, so that no sum depends on the number of workers."""
    draws, firms = test.projector.draws(path), len(test.projector.simulator.firms)
    size = max(-(-draws // _MOST_BLOCKS), _FEWEST_ROWS_IN_BLOCK // firms, 1)
    return [range(draws)[first : first + size] for first in range(0, draws, size)]


def _add_up(test: StressTest, path: Path, draws: range) -> _Sums:
    firms = test.projector.simulator.firms
    conditions, ratios = of_kind(test.measures, "condition"), of_kind(test.measures, "ratio")
    groups = firms[["sector", "size_class"]].astype("category")

    def of_year(year: pd.DataFrame) -> _Sums:
        by_firm = {
            name: np.bincount(year["firm"], values, len(firms))
            for name, values in _summands(year, list(conditions)).items()
        }
        rows = year.filter(["horizon", "draw", *ratios, "pd"]).assign(
            **{name: groups[name].array[year["firm"].to_numpy()] for name in groups.columns}
        )
        return _Sums({year["horizon"].iloc[0]: pd.DataFrame(by_firm)}, _quantile_sums(rows))

    return reduce(add, map(of_year, test.projector.years(path, conditions | ratios, draws)))


def _summarise(test: StressTest, scenario: str, with_draws: bool, sums: _Sums) -> dict[str, Any]:
    draws = test.projector.draws(test.paths[scenario]) if with_draws else 1
    firm_ids = test.projector.simulator.firms["firm_id"].array
    means = pd.concat(
        each.div(draws).assign(horizon=horizon, firm_id=firm_ids)
        for horizon, each in sums.firms.items()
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
        "percentiles": sums.quantiles.div(sums.quantiles["draws"], axis=0).reset_index(),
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
