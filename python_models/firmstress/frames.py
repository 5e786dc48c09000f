"""Types shared across the library, and results that DuckDB reads without guessing."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]


def floats(column: pd.Series) -> Floats:
    """A column as floats, with NaN for every kind of missing value."""
    return column.to_numpy(dtype=np.float64, na_value=np.nan)


def stack(frames: Sequence[pd.DataFrame], schema: pa.Schema) -> pa.Table:
    """Frames as one table that keeps its types when empty. NaN and absent columns become NULL."""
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
