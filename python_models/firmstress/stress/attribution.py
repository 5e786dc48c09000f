"""Splits a scenario's mean PD among its variables, as in annex B of Chan-Lau and others (2017)."""

from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector
from firmstress.stress.setup import StressTest
from firmstress.warehouse.frames import stack
from firmstress.warehouse.reuse import Job, ResultCache

BENCHMARK, REPEATED = "benchmark", "scenario"
_ROWS_KEPT = 3_000_000
_MEANS = pa.schema(
    {
        "horizon": pa.int32(),
        "sector": pa.string(),
        "survivors": pa.float64(),
        "mean_pd": pa.float64(),
    }
)
_SCHEMA = pa.schema([("scenario", pa.string()), ("variant", pa.string()), *_MEANS])


def vary_one_at_a_time(test: StressTest, cache: ResultCache) -> pa.Table:
    """Project mean PDs with all variables at their start, and with each alone on its scenario path.

    All share the same draws, so that their differences hold little noise. Where these are only some
    of the scenario's own, the scenario is repeated on them, to show how far that moves the level.
    """
    headline, paths = test.headline
    if headline.scoring is None:
        return stack([], _SCHEMA)
    projector, variants = headline.for_totals().keeping(_ROWS_KEPT), {}
    for scenario, path in paths.items():
        if path.has_start:
            moved = path.moved(test.settings.macro_covariate)
            variants[scenario, BENCHMARK] = path.scaled(0)
            variants |= {(scenario, name): path.scaled(0, keep) for name, keep in moved.items()}
            if projector.simulator.draws < headline.simulator.draws:
                variants[scenario, REPEATED] = path
    distinct = {path.key: path for path in variants.values()}
    jobs = [Job((test.inputs, k), partial(_mean_pds, projector, p)) for k, p in distinct.items()]
    results = cache.run("attribution", jobs)
    found = {key: each.to_pandas() for key, each in zip(distinct, results, strict=True)}
    return stack(
        [found[p.key].assign(scenario=s, variant=v) for (s, v), p in variants.items()], _SCHEMA
    )


def _mean_pds(projector: Projector, path: Path) -> pa.Table:
    """Project the mean PD of the firms that are still there, by horizon and sector."""
    codes, sectors = pd.factorize(projector.simulator.firms["sector"])
    sums: dict[int, np.ndarray] = {}
    for year in projector.project(path, {}):
        weights = year["survival"]
        both = [np.bincount(codes, each.sum(axis=0)) for each in (weights, weights * year["pd"])]
        sums[year.horizon] = sums.get(year.horizon, 0) + np.array(both)
    years = [
        pd.DataFrame({"horizon": h, "sector": sectors, "survivors": count, "mean_pd": pds / count})
        for h, (count, pds) in sums.items()
    ]
    return stack(years, _MEANS)
