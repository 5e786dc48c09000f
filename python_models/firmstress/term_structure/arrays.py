"""Puts dataclasses of arrays into a table, which can be kept for reuse, and takes them out."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa

_Holder = TypeVar("_Holder")


def of_arrays(holders: Sequence[Any]) -> pa.Table:
    """A row for each dataclass, with each array's bytes, type and shape."""
    rows = [
        {
            name: {"bytes": array.tobytes(), "type": array.dtype.str, "shape": list(array.shape)}
            for name, array in vars(holder).items()
        }
        for holder in holders
    ]
    return pa.Table.from_pylist(rows)


def from_arrays(table: pa.Table, kind: type[_Holder]) -> list[_Holder]:
    return [
        kind(**{n: np.ndarray(a["shape"], a["type"], a["bytes"]) for n, a in row.items()})
        for row in table.to_pylist()
    ]
