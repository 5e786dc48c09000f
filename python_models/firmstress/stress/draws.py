"""Sums each projection of each scenario into means by firm, and percentiles by sector and size."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import expit, logit

from firmstress.stress.paths import Path
from firmstress.stress.pd_bands import FAN, PD_BANDS, PdBands
from firmstress.stress.percentiles import SUMS, Groups
from firmstress.stress.projection import Projected, Projector
from firmstress.stress.setup import StressTest, of_kind
from firmstress.warehouse.frames import Floats, nested, records
from firmstress.warehouse.reuse import Job, ResultCache
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_MOST_BLOCKS, _FEWEST_ROWS_IN_BLOCK = 4, 70_000
# Firms times draws. The slopes move all draws of a firm about alike, so an interval needs few.
_ROWS_FOR_INTERVALS = 70_000
_ROWS_KEPT = 2_000_000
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
_PERCENTILES = nested(
    {"horizon": pa.int32()}
    | dict.fromkeys(["sector", "size_class", "indicator"], pa.string())
    | dict.fromkeys(SUMS[1:], pa.float64())
)

# By horizon and then name, a value for each firm.
_ByFirm = dict[int, dict[str, Floats]]


def summarise_draws(test: StressTest, cache: ResultCache) -> pa.Table:
    """Run every projection, and return a row per scenario, projection, lean, horizon and firm.

    It has the firm's means over draws, and in the headline its bands of PDs. Each scenario and
    projection has one more row, with no firm, for its percentiles.
    """
    conditions = list(of_kind(test.measures, "condition"))
    means = [*_EXPECTED, *_IF_THERE, "pd_std_error", *FAN]
    means += [*conditions, *(f"debt_with_{name}" for name in conditions)]
    schema = pa.schema(
        dict.fromkeys(["lean", "draws", "horizon"], pa.int32())
        | {"firm_id": pa.string()}
        | dict.fromkeys(means, pa.float64())
        | {"pd_bands": PD_BANDS, "percentiles": _PERCENTILES}
    )
    labels, jobs = [], []
    for name, projector in test.projectors.items():
        paths = test.paths[name]
        if paths:
            kept = projector.keeping(_ROWS_KEPT * (len(paths) > 1))
            groups, is_quoted = Groups(projector.simulator.firms), name == test.headline_name
            summary = _Summary(kept, test.measures, groups, is_quoted, schema, test.settings)
        for scenario, path in paths.items():
            labels.append((scenario, name))
            jobs.append(Job((test.inputs, name, path.key), partial(summary.of, path)))
    tables = cache.in_turn(jobs) or [schema.empty_table()]
    return pa.concat_tables(
        rows.append_column("scenario", pa.repeat(scenario, len(rows))).append_column(
            "projection", pa.repeat(projection, len(rows))
        )
        for rows, (scenario, projection) in zip(tables, labels or [("", "")], strict=True)
    )


@dataclass
class _Sums:
    """Each firm's values and each group's percentiles, summed over draws."""

    firms: _ByFirm = field(default_factory=dict)
    # By horizon and then indicator.
    percentiles: _ByFirm = field(default_factory=dict)
    bands: PdBands = field(default_factory=PdBands)

    def __iadd__(self, other: Self) -> Self:
        for own, more in ((self.firms, other.firms), (self.percentiles, other.percentiles)):
            for horizon, sums in more.items():
                so_far = own.get(horizon, {})
                own[horizon] = {name: so_far.get(name, 0) + each for name, each in sums.items()}
        self.bands += other.bands
        return self


class _Summary(NamedTuple):
    """How one projection is summed, whatever the scenario."""

    projector: Projector
    measures: pd.DataFrame
    groups: Groups
    is_quoted: bool
    schema: pa.Schema
    settings: Settings

    def of(self, path: Path) -> pa.Table:
        """One scenario's rows. The runs that lean give its intervals."""
        draws, firms = self.projector.simulator.draws, len(self.projector.simulator.firms)
        # The first few draws also serve the intervals. Blocks go by the data alone, so that no
        # sum depends on the number of workers.
        few = min(max(2, _ROWS_FOR_INTERVALS // firms), draws)
        size = max(-(-(draws - few) // _MOST_BLOCKS), _FEWEST_ROWS_IN_BLOCK // firms, 1)
        blocks = [range(draws)[at : at + size] for at in range(few, draws, size)]
        leans = (-1, 1) if draws else ()
        # Runs of one length go together, so that no worker waits for a longer one.
        short = [partial(self._add_up, path, range(few), lean) for lean in (0, *leans)]
        first, *leaned = run_jobs("draws", short, self.settings)
        whole = _Sums()
        whole += first
        for sums in self._in_turn([partial(self._add_up, path, block, 0) for block in blocks]):
            whole += sums
        means = _means(whole.firms, max(draws, 1), draws)
        tables = [self._percentiles(whole.percentiles), *self._rows(means, 0, whole.bands)]
        for lean, sums in zip(leans, leaned, strict=True):
            leaning = _means(sums.firms, few, draws)
            if few < draws:
                upright = _means(first.firms, few, draws)
                leaning = {h: _shifted(means[h], upright[h], each) for h, each in leaning.items()}
            tables += self._rows(leaning, lean, PdBands())
        return pa.concat_tables(tables)

    def _in_turn(self, jobs: Sequence[Callable[[], _Sums]]) -> Iterator[_Sums]:
        """Run only as many jobs at a time as there are workers, since each result is large."""
        step = _MOST_BLOCKS if self.settings.dask_scheduler else self.settings.threads
        for at in range(0, len(jobs), step):
            yield from run_jobs("draws", jobs[at : at + step], self.settings)

    def _add_up(self, path: Path, draws: range, lean: int) -> _Sums:
        measures = self.measures[self.measures["name"] == "thin_cover"] if lean else self.measures
        conditions, ratios = of_kind(measures, "condition"), of_kind(measures, "ratio")
        sums = _Sums()
        for year in self.projector.project(path, conditions | ratios, draws, lean):
            of_year = _Sums({year.horizon: _summed(year, list(conditions))})
            if ratios:
                if_there = np.where(self.projector.is_there(year), 0, np.nan)
                of_year.percentiles[year.horizon] = {
                    name: self.groups.percentile_sums(year[name] + if_there)
                    for name in [*ratios, "pd"]
                    if name in year
                }
            if self.is_quoted and not lean and "pd" in year:
                of_year.bands = PdBands.of(year)
            sums += of_year
        return sums

    def _percentiles(self, sums: _ByFirm) -> pa.Table:
        cells = [
            group | {"horizon": horizon, "indicator": name}
            for horizon, by_name in sums.items()
            for name, each in by_name.items()
            for group in self.groups.means(each)
        ]
        row = {"lean": 0, "draws": self.projector.simulator.draws, "percentiles": cells}
        return records([row], self.schema)

    def _rows(self, means: _ByFirm, lean: int, bands: PdBands) -> list[pa.Table]:
        simulator, tables = self.projector.simulator, []
        firm_ids = pa.array(simulator.firms["firm_id"]).cast(pa.string())
        absent = {kind: pa.nulls(len(firm_ids), kind) for kind in set(self.schema.types)}
        for horizon, values in means.items():
            labels = {"lean": lean, "draws": simulator.draws, "horizon": horizon}
            fan = bands.fan(horizon, len(firm_ids)) if simulator.draws and bands.by_horizon else {}
            columns = {k: pa.array(each, from_pandas=True) for k, each in (values | fan).items()}
            columns |= {k: np.full(len(firm_ids), each, np.int32) for k, each in labels.items()}
            columns["firm_id"] = firm_ids
            if horizon in bands.by_horizon:
                columns["pd_bands"] = bands.by_firm(horizon, len(firm_ids))
            arrays = [columns.get(each.name, absent[each.type]) for each in self.schema]
            tables.append(pa.table(arrays, schema=self.schema))
        return tables


def _summed(year: Projected, conditions: list[str]) -> dict[str, Floats]:
    """Each firm's values, weighted by its chance of being there and summed over the draws."""
    survival, debt = year["survival"], year["financial_debt"]
    surviving_debt = survival * debt

    def weighted(weights: Floats, values: Floats) -> Floats:
        return np.asarray(np.einsum("df,df->f", weights, values))

    amounts = ("financial_debt", "operating_profit", "financial_costs", "borrowing_need")
    named = (*amounts, *conditions, *_IF_THERE, "chance_at_risk")
    sums = {name: weighted(survival, year[name]) for name in named if name in year}
    sums |= {f"debt_with_{name}": weighted(surviving_debt, year[name]) for name in conditions}
    sums |= {
        "survival": survival.sum(axis=0),
        "equity_shortfall": weighted(survival, np.maximum(-year["equity"], 0)),
        "has_debt": weighted(survival, 1.0 * (debt > 0)),
    }
    if "pd" in year:
        sums |= {name: year[name].sum(axis=0) for name in ("cumulative_pd", "expected_default")}
        sums |= {
            "debt_at_risk": weighted(surviving_debt, year["chance_at_risk"]),
            "squared_pd": weighted(survival, year["pd"] ** 2),
            "debt_in_distress": weighted(debt, year["expected_default"]),
        }
    return sums


def _means(sums: _ByFirm, made: int, draws: int) -> _ByFirm:
    """Turn sums over the draws that were `made` into means, with the error of all `draws`."""
    found: _ByFirm = {}
    for horizon, year in sums.items():
        means: dict[str, Floats] = {
            name: each / (year["survival"] if name in (*_IF_THERE, "squared_pd") else made)
            for name, each in year.items()
        }
        if "pd" in means and draws > 1:
            variance = np.maximum(means["squared_pd"] - means["pd"] ** 2, 0)
            means["pd_std_error"] = np.sqrt(variance / (draws - 1))
        found[horizon] = means
    return found


def _shifted(
    whole: Mapping[str, Floats], before: Mapping[str, Floats], after: Mapping[str, Floats]
) -> dict[str, Floats]:
    """The means of all draws, moved as the lean moved those of the first few."""
    moved: dict[str, Floats] = {k: whole[k] + each - before[k] for k, each in after.items()}
    if "pd" in after:
        moved["pd"] = expit(logit(whole["pd"]) + logit(after["pd"]) - logit(before["pd"]))
        moved["pd_std_error"] = after["pd_std_error"]
    return moved
