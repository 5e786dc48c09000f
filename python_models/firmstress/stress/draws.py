"""Sums each projection of each scenario into means by firm, and percentiles by sector and size."""

from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import expit, logit

from firmstress.stress.paths import Path
from firmstress.stress.pd_bands import PD_BANDS, PdBands
from firmstress.stress.percentiles import GROUP, PERCENTILES, percentile_sums
from firmstress.stress.projection import Projector
from firmstress.stress.setup import DRAWS, StressTest, of_kind
from firmstress.warehouse.frames import Floats, floats, nested, records
from firmstress.warehouse.workers import run_jobs

_MOST_BLOCKS, _FEWEST_ROWS_IN_BLOCK = 4, 70_000
# Firms times draws. The slopes move all draws of a firm about alike, so an interval needs few.
_ROWS_FOR_INTERVALS = 70_000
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
    # Whether it makes only the first draws, as the intervals do on a large panel.
    is_short: bool = False


def summarise_draws(test: StressTest) -> pa.Table:
    """Run every projection, and return its means by firm, its percentiles and its bands of PDs.

    There is a row per scenario, projection and lean.
    """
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
                | dict.fromkeys(GROUP[1:], pa.string())
                | dict.fromkeys(["firms", *(f"p{p}" for p in PERCENTILES)], pa.float64())
            ),
            "pd_bands": nested(PD_BANDS),
        }
    )
    runs = [run for name in sorted(test.projectors) for run in _runs(test, name)]
    blocks = [
        (run, draws) for run in runs for draws in _blocks(test.projectors[run.projection], run)
    ]
    thin_cover = test.measures.query("name == 'thin_cover'")
    jobs = [
        partial(
            _add_up,
            test.projectors[run.projection].leaning(run.lean),
            test.paths[run.projection][run.scenario],
            draws,
            thin_cover if run.lean or run.is_short else test.measures,
            run == _Run(run.scenario, test.headline_name),
        )
        for run, draws in blocks
    ]
    totals: dict[_Run, _Sums] = {}
    for (run, _), sums in zip(blocks, run_jobs("draws", jobs, test.settings), strict=True):
        totals[run] = totals[run] + sums if run in totals else sums
    found = {run: _summarise(test.projectors[run.projection], run, totals.pop(run)) for run in runs}
    for run in runs:
        if run.is_short and run.lean:
            whole, short = (found[replace(run, lean=0, is_short=each)] for each in (False, True))
            found[run]["firms"] = _shifted(whole["firms"], short["firms"], found[run]["firms"])
    return records([row for run, row in found.items() if run.lean or not run.is_short], schema)


def _runs(test: StressTest, projection: str) -> list[_Run]:
    kinds = [(0, False)]
    if projection == DRAWS and test.paths[DRAWS]:
        projector = test.projectors[DRAWS]
        is_short = _short_draws(projector) < projector.simulator.draws
        kinds += [(-1, is_short), (1, is_short), *[(0, True)] * is_short]
    return [_Run(name, projection, *kind) for kind in kinds for name in test.paths[projection]]


def _short_draws(projector: Projector) -> int:
    return max(2, _ROWS_FOR_INTERVALS // len(projector.simulator.firms))


def _shifted(whole: pd.DataFrame, before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The means of all draws, moved as the lean moved those of the first few."""
    amounts = after.columns.difference(["firm_id", "horizon", "pd_std_error"])
    moved = {
        name: floats(whole[name]) + floats(after[name]) - floats(before[name]) for name in amounts
    }
    if "pd" in moved:
        odds = [logit(floats(each["pd"])) for each in (whole, after, before)]
        moved["pd"] = expit(odds[0] + odds[1] - odds[2])
    return after.assign(**moved)


@dataclass(frozen=True)
class _Sums:
    """Each firm's values and each group's percentiles, summed over draws."""

    # By horizon, with a row per firm.
    firms: dict[int, pd.DataFrame]
    quantiles: pd.DataFrame
    bands: PdBands

    def __add__(self, other: "_Sums") -> "_Sums":
        firms = self.firms | {h: self.firms.get(h, 0) + each for h, each in other.firms.items()}
        quantiles = self.quantiles.add(other.quantiles, fill_value=0)
        return _Sums(firms, quantiles, self.bands + other.bands)


def _blocks(projector: Projector, run: _Run) -> list[range]:
    """Split a run's draws into blocks, one for each job.

    They go by the data alone, so that no sum depends on the number of workers.
    """
    if run.is_short:
        return [range(_short_draws(projector))]
    draws, firms = projector.simulator.draws, len(projector.simulator.firms)
    size = max(-(-draws // _MOST_BLOCKS), _FEWEST_ROWS_IN_BLOCK // firms, 1)
    return [range(draws)[first : first + size] for first in range(0, draws, size)] or [range(0)]


def _add_up(
    projector: Projector, path: Path, draws: range, measures: pd.DataFrame, is_quoted: bool
) -> _Sums:
    firms = projector.simulator.firms
    conditions, ratios = of_kind(measures, "condition"), of_kind(measures, "ratio")
    groups = firms[["sector", "size_class"]].astype("category")

    def of_year(year: pd.DataFrame) -> _Sums:
        by_firm = {
            name: np.bincount(year["firm"], values, len(firms))
            for name, values in _summands(year, list(conditions)).items()
        }
        there = year.filter(["firm", "draw", *ratios, "pd"])[year["is_there"]]
        at, horizon = there.pop("firm").to_numpy(), year["horizon"].iloc[0]
        quantiles = percentile_sums(there if ratios else there[["draw"]], groups.iloc[at], horizon)
        bands = PdBands.of(year) if is_quoted and "pd" in year else PdBands({})
        return _Sums({horizon: pd.DataFrame(by_firm)}, quantiles, bands)

    return reduce(add, map(of_year, projector.years(path, conditions | ratios, draws)))


def _summarise(projector: Projector, run: _Run, sums: _Sums) -> dict[str, Any]:
    draws, firm_ids = projector.simulator.draws, projector.simulator.firms["firm_id"].array
    made = _short_draws(projector) if run.is_short else max(draws, 1)
    means = pd.concat(
        each.div(made).assign(horizon=horizon, firm_id=firm_ids)
        for horizon, each in sums.firms.items()
    )
    for name in means.columns.intersection([*_IF_THERE, "squared_pd"]):
        means[name] /= means["survival"]
    if "pd" in means and draws > 1:
        means["pd_std_error"] = np.sqrt(
            (means["squared_pd"] - means["pd"] ** 2).clip(lower=0) / (draws - 1)
        )
    return {
        "scenario": run.scenario,
        "projection": run.projection,
        "lean": run.lean,
        "draws": draws,
        "firms": means,
        "percentiles": sums.quantiles.div(sums.quantiles["draws"], axis=0).reset_index(),
        "pd_bands": sums.bands.to_frame(firm_ids),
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
