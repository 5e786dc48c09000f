"""The distribution of next year's default rate, with frailty and without it.

It follows Figures 4 and 5(a) of Christoffersen, Matin and Mølgaard (2018).
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import ndtri

from firmstress.estimators.counts import count_quantile, default_counts
from firmstress.estimators.dependence import LogitFrailty, independent
from firmstress.warehouse.frames import Floats, floats, stack

_SIZES = [500 * 2**doublings for doublings in range(7)]
# The quantiles at which the year's effect is held.
_YEARS = {"good_year": 0.05, "middle_year": 0.5, "bad_year": 0.95}
# The chance that is left out at each end, which spares a row for every possible count.
_TAIL = 1e-6
_SCHEMA = pa.schema(
    {
        "firms": pa.int64(),
        "frailty": pa.string(),
        "defaults": pa.int64(),
        "probability": pa.float64(),
        "mean_pd": pa.float64(),
        "fewest": pa.int64(),
        "most": pa.int64(),
    }
)


def count_distributions(firms: pd.DataFrame, sigma: float | None, seed: int) -> pa.Table:
    """The chance of each number of defaults, by size of portfolio and treatment of frailty.

    `firms` has each firm's `pd` over all kinds of year. Each portfolio is a random choice of them
    that holds the smaller ones, and the largest holds all.
    """
    if sigma is None or firms.empty:
        return stack([], _SCHEMA)
    pds = np.random.default_rng(seed).permutation(floats(firms.sort_values("firm_id")["pd"]))
    sizes = [*(size for size in _SIZES if size < len(pds)), len(pds)]
    tables = [
        _rows(chances).assign(firms=size, frailty=name, mean_pd=mean)
        for size in sizes
        for name, mean, chances in _treatments(pds[:size], LogitFrailty(sigma))
    ]
    return stack(tables, _SCHEMA)


def _treatments(pds: Floats, frailty: LogitFrailty) -> Iterator[tuple[str, float, Floats]]:
    """Yield each treatment of frailty, with its mean PD and the chance of each count."""
    held = frailty(pds, ndtri(np.array(list(_YEARS.values()))))
    for name, own in [*zip(_YEARS, held, strict=True), ("ignored", pds)]:
        yield name, float(own.mean()), default_counts(own, independent)
    # A step of the grid may move the count by one deviation. More would put ripples in the density.
    worst = frailty(pds, np.array([3.0]))[0]
    steps = 10 * frailty.sigma * np.sqrt(max(worst @ (1 - worst), pds @ (1 - pds)))
    grid = np.linspace(-5, 5, max(int(steps), 100) + 1)
    yield "random", float(pds.mean()), default_counts(pds, frailty, grid)


def _rows(chances: Floats) -> pd.DataFrame:
    first, fewest, most, last = (
        count_quantile(chances, level) for level in (_TAIL, 0.05, 0.95, 1 - _TAIL)
    )
    rows = pd.DataFrame({"defaults": np.arange(len(chances)), "probability": chances})
    return rows.iloc[first : last + 1].assign(fewest=fewest, most=most)
