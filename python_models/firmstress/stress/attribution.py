"""Splits a scenario's mean PD among its variables, as in annex B of Chan-Lau and others (2017)."""

from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.stress.paths import Path
from firmstress.stress.projection import Projector
from firmstress.stress.setup import StressTest
from firmstress.warehouse.frames import stack
from firmstress.warehouse.workers import run_jobs

BENCHMARK, REPEATED = "benchmark", "scenario"
_SCHEMA = pa.schema(
    {
        "scenario": pa.string(),
        "variant": pa.string(),
        "horizon": pa.int32(),
        "sector": pa.string(),
        "survivors": pa.float64(),
        "mean_pd": pa.float64(),
    }
)


def vary_one_at_a_time(test: StressTest) -> pa.Table:
    """Project mean PDs with all variables at their start, and with each alone on its scenario path.

    All share the same draws, so that their differences hold little noise. Where these are only some
    of the scenario's own, the scenario is repeated on them, to show how far that moves the level.
    """
    headline, paths = test.headline
    if headline.scoring is None:
        return stack([], _SCHEMA)
    projector, variants = headline.for_totals().for_many_scenarios(), {}
    for scenario, path in paths.items():
        if path.has_start:
            moved = path.moved(test.settings.macro_covariate)
            variants[scenario, BENCHMARK] = path.scaled(0)
            variants |= {(scenario, name): path.scaled(0, keep) for name, keep in moved.items()}
            if projector.simulator.draws < headline.simulator.draws:
                variants[scenario, REPEATED] = path
    distinct = {path.key: path for path in variants.values()}
    jobs = [partial(_mean_pds, projector, path) for path in distinct.values()]
    found = dict(zip(distinct, run_jobs("attribution", jobs, test.settings), strict=True))
    return stack(
        [found[p.key].assign(scenario=s, variant=v) for (s, v), p in variants.items()], _SCHEMA
    )


def _mean_pds(projector: Projector, path: Path) -> pd.DataFrame:
    """Project the mean PD of the firms that are still there, by horizon and sector."""
    codes, sectors = pd.factorize(projector.simulator.firms["sector"])
    sums: dict[int, np.ndarray] = {}
    for year in projector.years(path, {}):
        horizon, weights = year["horizon"].iloc[0], year["survival"]
        both = [np.bincount(codes[year["firm"]], each) for each in (weights, weights * year["pd"])]
        sums[horizon] = sums.get(horizon, 0) + np.array(both)
    return pd.concat(
        pd.DataFrame({"horizon": h, "sector": sectors, "survivors": count, "mean_pd": pds / count})
        for h, (count, pds) in sums.items()
    )
