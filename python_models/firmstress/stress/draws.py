"""Sums each projection of each scenario into means by firm, and percentiles by sector and size."""

from dataclasses import dataclass
from functools import partial, reduce
from operator import add
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.frames import Floats, floats, nested, records
from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector
from firmstress.stress.setup import DRAWS, StressTest, of_kind
from firmstress.workers import run_jobs

PERCENTILES = (10, 25, 50, 75, 90)
_MOST_BLOCKS, _FEWEST_ROWS_IN_BLOCK = 4, 70_000
_GROUP = ["horizon", "sector", "size_class", "indicator"]
# Means in which a firm that has left counts as zero.
_EXPECTED = (
    "survival",
    "financial_debt",
    "operating_profit",
    "financial_costs",
    "borrowing_need",
    "equity_shortfall",
    "has_debt",
    "debt_in_distress",
    "debt_at_risk",
    "cumulative_pd",
    "expected_default",
    "chance_at_risk",
)
# Means for a firm that is still there.
_IF_THERE = ("pd", "debt_to_assets", "roa", "sales_growth")


@dataclass(frozen=True)
class _Run:
    scenario: str
    projection: str
    # As in `Analogues`. The runs that lean give the intervals.
    lean: int = 0


def summarise_draws(test: StressTest) -> pa.Table:
    """A row per scenario, projection and lean."""
    conditions = list(of_kind(test.measures, "condition"))
    means = [*_EXPECTED, *_IF_THERE, "pd_std_error"]
    means += [*conditions, *(f"debt_with_{name}" for name in conditions)]
    schema = pa.schema(
        {
            "scenario": pa.string(),
            "projection": pa.string(),
            "lean": pa.int32(),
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
    runs = [
        _Run(scenario, name, lean)
        for name in sorted(test.projectors)
        for lean in ((0, -1, 1) if name == DRAWS else (0,))
        for scenario in test.paths[name]
    ]
    blocks = [(run, draws) for run in runs for draws in _blocks(test.projectors[run.projection])]
    jobs = [
        partial(
            _add_up,
            test.projectors[run.projection].leaning(run.lean),
            test.paths[run.projection][run.scenario],
            draws,
            test.measures.query("name == 'thin_cover'") if run.lean else test.measures,
        )
        for run, draws in blocks
    ]
    totals: dict[_Run, _Sums] = {}
    for (run, _), sums in zip(blocks, run_jobs("draws", jobs, test.settings), strict=True):
        totals[run] = totals[run] + sums if run in totals else sums
    rows = [_summarise(test.projectors[run.projection], run, totals.pop(run)) for run in runs]
    return records(rows, schema)


@dataclass(frozen=True)
class _Sums:
    """Over draws."""

    # By horizon, with a row per firm.
    firms: dict[int, pd.DataFrame]
    quantiles: pd.DataFrame

    def __add__(self, other: "_Sums") -> "_Sums":
        firms = self.firms | {h: self.firms.get(h, 0) + each for h, each in other.firms.items()}
        return _Sums(firms, self.quantiles.add(other.quantiles, fill_value=0))


def _blocks(projector: Projector) -> list[range]:
    """They go by the data alone, so that no sum depends on the number of workers."""
    draws, firms = projector.simulator.draws, len(projector.simulator.firms)
    size = max(-(-draws // _MOST_BLOCKS), _FEWEST_ROWS_IN_BLOCK // firms, 1)
    return [range(draws)[first : first + size] for first in range(0, draws, size)] or [range(0)]


def _add_up(projector: Projector, path: Path, draws: range, measures: pd.DataFrame) -> _Sums:
    firms = projector.simulator.firms
    conditions, ratios = of_kind(measures, "condition"), of_kind(measures, "ratio")
    groups = firms[["sector", "size_class"]].astype("category")

    def of_year(year: pd.DataFrame) -> _Sums:
        by_firm = {
            name: np.bincount(year["firm"], values, len(firms))
            for name, values in _summands(year, list(conditions)).items()
        }
        quantiles = pd.DataFrame(columns=[*_GROUP, "draws"]).set_index(_GROUP)
        if ratios:
            there = year.filter(["firm", "horizon", "draw", *ratios, "pd"])[year["is_there"]]
            at = there.pop("firm").to_numpy()
            quantiles = _quantile_sums(
                there.assign(**{k: groups[k].array[at] for k in _GROUP[1:3]})
            )
        return _Sums({year["horizon"].iloc[0]: pd.DataFrame(by_firm)}, quantiles)

    return reduce(add, map(of_year, projector.years(path, conditions | ratios, draws)))


def _summarise(projector: Projector, run: _Run, sums: _Sums) -> dict[str, Any]:
    draws, firm_ids = projector.simulator.draws, projector.simulator.firms["firm_id"].array
    means = pd.concat(
        each.div(max(draws, 1)).assign(horizon=horizon, firm_id=firm_ids)
        for horizon, each in sums.firms.items()
    )
    for name in means.columns.intersection([*_IF_THERE, "squared_pd"]):
        means[name] /= means["survival"]
    if "pd" in means and draws > 1:
        means["pd_std_error"] = np.sqrt(
            (means["squared_pd"] - means["pd"] ** 2).clip(lower=0) / (draws - 1)
        )
    return vars(run) | {
        "draws": draws,
        "firms": means,
        "percentiles": sums.quantiles.div(sums.quantiles["draws"], axis=0).reset_index(),
    }


def _summands(year: pd.DataFrame, conditions: list[str]) -> dict[str, Floats]:
    debt = floats(year["financial_debt"])
    amounts = ("financial_debt", "operating_profit", "financial_costs", "borrowing_need")
    named = (*amounts, *conditions, *_IF_THERE, "chance_at_risk")
    values = {name: floats(year[name]) for name in named if name in year}
    values |= {f"debt_with_{name}": debt * values[name] for name in conditions}
    values |= {
        "equity_shortfall": np.maximum(-floats(year["equity"]), 0),
        "has_debt": 1.0 * (debt > 0),
    }
    weighted = {"survival": floats(year["survival"])}
    if "pd" in year:
        values |= {"debt_at_risk": debt * values["chance_at_risk"], "squared_pd": values["pd"] ** 2}
        weighted |= {name: floats(year[name]) for name in ("cumulative_pd", "expected_default")}
        weighted["debt_in_distress"] = debt * weighted["expected_default"]
    return weighted | {name: weighted["survival"] * each for name, each in values.items()}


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
