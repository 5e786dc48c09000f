"""Percentiles of simulated firms, by sector and size.

A draw is one whole economy, so its percentiles are what a statistician would observe.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
import pandas as pd

from firmstress.warehouse.frames import Floats

PERCENTILES = (10, 25, 50, 75, 90)
# What is summed over draws. A draw counts for a group only if some firm of it has a value.
SUMS = ["draws", "firms", *(f"p{each}" for each in PERCENTILES)]


class Groups:
    """The firms by sector and size class, where each of the two can also be `all`."""

    def __init__(self, firms: pd.DataFrame) -> None:
        labels = firms[["sector", "size_class"]]
        # For each way to group the firms: their order, and where each group starts in it.
        self._ways = []
        self._names: list[Any] = []
        for pooled in product([False, True], repeat=2):
            named = labels.assign(**dict.fromkeys(labels.columns[list(pooled)], "all"))
            members = named.groupby(list(labels)).indices
            sizes = np.array([len(each) for each in members.values()])
            self._ways.append((np.concatenate(list(members.values())), sizes.cumsum() - sizes))
            self._names += list(members)

    def percentile_sums(self, values: Floats) -> Floats:
        """A row of `SUMS` per group, from `values` by draw and firm."""
        return np.concatenate(
            [percentile_sums(values.take(order, axis=1), starts) for order, starts in self._ways]
        )

    def means(self, sums: Floats) -> list[dict[str, object]]:
        """Turn `percentile_sums` into means over draws, with a row per group that had any firm."""
        return [
            {"sector": sector, "size_class": size}
            | {name: total / draws for name, total in zip(SUMS[1:], totals, strict=True)}
            for (sector, size), (draws, *totals) in zip(self._names, sums.tolist(), strict=True)
            if draws
        ]


def percentile_sums(values: Floats, starts: Sequence[int] = (0,)) -> Floats:
    """Sum each draw's percentiles over the draws, into a row of `SUMS` per group.

    `values` has a row per draw and a column per firm, and is NaN where a firm does not count. Each
    group's columns begin at its one of the `starts`, and are sorted in place.
    """
    draws, firms = values.shape
    for first, last in pairwise([*starts, firms]):
        values[:, first:last].sort()
    counts = np.add.reduceat(~np.isnan(values), starts, axis=1, dtype=np.int32)
    place = np.multiply.outer(np.maximum(counts - 1, 0), np.array(PERCENTILES) / 100)
    firsts = np.add.outer(np.arange(draws) * firms, starts)[..., np.newaxis]
    lower, upper = (
        values.take(firsts + rounded(place).astype(np.intp)) for rounded in (np.floor, np.ceil)
    )
    found = lower + (place % 1) * (upper - lower)
    found[counts == 0] = 0
    return np.asarray(np.dstack([counts > 0, counts, found]).sum(axis=0))
