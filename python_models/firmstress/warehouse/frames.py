"""Types shared across the library, and results that DuckDB reads without guessing."""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]


def floats(column: pd.Series) -> Floats:
    """A column as floats, with NaN for every kind of missing value."""
    return column.to_numpy(dtype=np.float64, na_value=np.nan)


def by_firm_and_year(panel: pd.DataFrame, is_wanted: pd.Series | None = None) -> pd.DataFrame:
    """The wanted rows of `panel`, sorted by firm and year, and copied once at most."""
    keys = panel[["firm_id", "fiscal_year"]].reset_index(drop=True)
    wanted = keys if is_wanted is None else keys[is_wanted.to_numpy(bool)]
    order = wanted.sort_values(["firm_id", "fiscal_year"]).index
    return (panel if order.equals(keys.index) else panel.take(order.to_numpy())).reset_index(
        drop=True
    )


def stack(frames: Sequence[pd.DataFrame], schema: pa.Schema) -> pa.Table:
    """Join frames into one table of `schema`, which keeps its types when empty.

    NaN and absent columns become NULL.
    """
    tables = [
        pa.table(
            [
                pa.array(frame[field.name], from_pandas=True).cast(field.type)
                if field.name in frame
                else pa.nulls(len(frame), field.type)
                for field in schema
            ],
            schema=schema,
        )
        for frame in frames
        if len(frame)
    ]
    return pa.concat_tables(tables) if tables else schema.empty_table()


def nested(fields: Mapping[str, pa.DataType]) -> pa.DataType:
    """The type of a cell that holds a whole frame. SQL opens it with `unnest`."""
    return pa.list_(pa.struct(fields))


def records(rows: Sequence[Mapping[str, Any]], schema: pa.Schema) -> pa.Table:
    """Turn rows into a table of `schema`, where a cell may hold a whole frame.

    A dbt Python model can return only one table.
    """

    def cell(value: Any, kind: pa.DataType) -> pa.Array:
        if not isinstance(value, pd.DataFrame):
            return pa.array([value], kind, from_pandas=True)
        inner = stack([value], pa.schema(kind.value_type)).to_struct_array().combine_chunks()
        return pa.ListArray.from_arrays([0, len(inner)], inner, type=kind)

    return pa.table(
        [pa.chunked_array([cell(row.get(f.name), f.type) for row in rows], f.type) for f in schema],
        schema=schema,
    )


def sum_of_hashes(columns: Sequence[str]) -> str:
    """An SQL aggregate that changes when any row does, whatever their order."""
    quoted = ", ".join('"{}"'.format(name.replace('"', '""')) for name in columns)
    # Hashed twice, since the columns' hashes are combined too simply to be summed.
    return f"sum(hash(hash({quoted})))"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def stamp(path: Path) -> str:
    """A file's size and time, which change when it is written."""
    found = path.stat() if path.exists() else None
    return f"{found.st_size} {found.st_mtime_ns}" if found else "absent"
