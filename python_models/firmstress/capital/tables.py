"""Reads the books that SQL lays out, and says when one is the same as in an earlier build."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from firmstress.warehouse.reuse import fingerprint

# About nine digits. The last bits of DuckDB's sums vary between runs.
_BITS_THAT_COUNT = 30


def groups(rows: pa.Table, keys: Sequence[str]) -> Iterator[tuple[dict[str, Any], pa.Table]]:
    """Split rows that are sorted by `keys` into each group's keys and its other columns."""
    if not len(rows):
        return
    changes = [pc.not_equal(rows[name][1:], rows[name][:-1]).to_numpy() for name in keys]
    starts = 1 + np.flatnonzero(np.any(changes, axis=0))
    for first, last in pairwise([0, *starts, len(rows)]):
        # A copy, since a slice would take the whole table along to a cluster.
        group = rows.drop_columns(keys).take(np.arange(first, last))
        yield {name: rows[name][first].as_py() for name in keys}, group


def content_of(books: pa.Table) -> str:
    """A fingerprint of the rows, with their numbers rounded."""
    parts: list[object] = [books.column_names]
    for column in books.columns:
        if pa.types.is_string(column.type):
            texts = column.combine_chunks()
            joined = pc.binary_join(pa.ListArray.from_arrays([0, len(texts)], texts), "\0")
            parts.append(np.frombuffer(joined[0].as_buffer(), np.uint8))
        else:
            digits, exponent = np.frexp(column.cast(pa.float64()).to_numpy())
            parts.append(np.ldexp(np.rint(digits * 2**_BITS_THAT_COUNT), exponent))
    return fingerprint(parts)
