"""Percentiles of simulated firms, by sector and size.

A draw is one whole economy, so its percentiles are what a statistician would observe.
"""

from itertools import product

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Floats, Integers, floats

PERCENTILES = (10, 25, 50, 75, 90)
GROUP = ["horizon", "sector", "size_class", "indicator"]
_SUMS = ["draws", "firms", *(f"p{each}" for each in PERCENTILES)]


def percentile_sums(rows: pd.DataFrame, groups: pd.DataFrame, horizon: int) -> pd.DataFrame:
    """Sum each draw's percentiles over the draws, by `GROUP`, for each column but `draw`.

    `groups` has each row's sector and size class as categories. `all` is added to each.
    """
    draw, draws = pd.factorize(rows["draw"])
    whole = (np.zeros(len(rows), np.int64), ["all"])
    splits = (
        [whole, (each.cat.codes.to_numpy(np.int64), list(each.cat.categories))]
        for each in (groups["sector"], groups["size_class"])
    )
    # Each way to group the firms: every row's cell, and the cells' names within one draw.
    ways = [
        ((draw * len(sectors) + sector) * len(sizes) + size, list(product(sectors, sizes)))
        for (sector, sectors), (size, sizes) in product(*splits)
    ]
    found = []
    for indicator in rows.columns.drop("draw"):
        values = floats(rows[indicator])
        known = np.flatnonzero(~np.isnan(values))
        # One sort serves every grouping.
        order = known[np.argsort(values[known])]
        for cells, names in ways:
            by_cell = _by_cell(values[order], cells[order], len(draws) * len(names))
            sums = by_cell.reshape(len(draws), len(names), len(_SUMS)).sum(axis=0)
            found += [
                (horizon, *name, indicator, *each)
                for name, each in zip(names, sums, strict=True)
                if each[0]
            ]
    return pd.DataFrame(found, columns=[*GROUP, *_SUMS]).groupby(GROUP).sum().astype(float)


def _by_cell(ordered: Floats, cells: Integers, count: int) -> Floats:
    """Count each cell's sorted values and take their percentiles, as `_SUMS`. Empty cells are 0."""
    # NumPy sorts small integers by radix.
    grouped = ordered[np.argsort(cells.astype(np.min_scalar_type(count)), kind="stable")]
    sizes, result = np.bincount(cells, minlength=count), np.zeros((count, len(_SUMS)))
    firsts, filled = np.cumsum(sizes) - sizes, sizes > 0
    place = np.outer(sizes[filled] - 1, np.array(PERCENTILES) / 100)
    lower, upper = (
        grouped[firsts[filled, np.newaxis] + rounded(place).astype(np.int64)]
        for rounded in (np.floor, np.ceil)
    )
    result[filled, 0], result[filled, 1] = 1, sizes[filled]
    result[filled, 2:] = lower + (place % 1) * (upper - lower)
    return result
