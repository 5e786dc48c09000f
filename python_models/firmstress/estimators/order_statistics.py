"""Finds values by their place in the sorted order, without sorting them all.

On some processors with AVX-512, NumPy sorts five times as slowly as on others.
"""

import numpy as np

from firmstress.warehouse.frames import Floats, Integers


def at_places(values: Floats, places: Floats) -> Floats:
    """The values at these `places` of the sorted order, from 0. No value may be missing.

    A place between two values is interpolated, as in NumPy's `quantile`.
    """
    below, part = np.divmod(places, 1)
    ranks = np.minimum([below, below + 1], len(values) - 1).astype(np.intp)
    buckets = _buckets(values)
    counts = np.bincount(buckets)
    wanted = counts.cumsum().searchsorted(ranks, side="right")
    is_wanted = np.zeros(len(counts), bool)
    is_wanted[wanted] = True
    # Only the buckets that hold one of the places are sorted.
    few = np.sort(values.take(np.flatnonzero(is_wanted.take(buckets))))
    lower, upper = few[ranks - (counts * ~is_wanted).cumsum()[wanted]]
    return np.asarray(lower + part * (upper - lower))


def _buckets(values: Floats) -> Integers:
    """For each value a small number from 0, which rises with it: its first 16 bits as a single."""
    with np.errstate(over="ignore"):
        bits = values.astype(np.float32).view(np.int32) >> 16
    # The bits of negative numbers run the other way.
    bits ^= (bits >> 15) & 0x7FFF
    return np.asarray(np.subtract(bits, bits.min(), dtype=np.intp))
