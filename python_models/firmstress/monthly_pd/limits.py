"""The outlier limits of all years. DuckDB's quantiles would hold every ratio in memory at once."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.panels import fetch, ratios_in
from firmstress.warehouse.frames import Floats
from firmstress.warehouse.settings import Settings


def limits_of(months: DuckDBPyRelation, frozen: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """One row: each ratio's limits and its mean within them, and the median leverage."""
    ratios = ratios_in(months.columns)
    saved = frozen.select("limits", "means", "median_leverage").fetchall()
    ends, means, median = saved[0] if saved else _learn(months, ratios, settings)
    columns = {"median_leverage": pa.array([median], pa.float64())}
    for name in ratios:
        columns[f"{name}_limits"] = pa.array([ends.get(name)], pa.list_(pa.float64()))
        # Rounded, since the last bits of a sum vary between runs.
        columns[f"{name}_mean"] = pa.array([means.get(name)], pa.float32())
    return pa.table(columns)


def _learn(months: DuckDBPyRelation, ratios: list[str], settings: Settings) -> tuple[Any, ...]:
    def known(name: str) -> Floats:
        training = months.filter(f"sample = 'training' and spread_{name} is not null")
        return np.asarray(fetch(training.select(f"spread_{name}"))[f"spread_{name}"])

    # As a float, the share of a round number of rows could come to one row more.
    share, ends, means = Decimal(str(settings.monthly_outlier_share)), {}, {}
    for name in ratios:
        if len(values := known(name)):
            places = [max(math.ceil(each * len(values)) - 1, 0) for each in (share, 1 - share)]
            values.partition(places)
            low, high = ends[name] = values[places].tolist()
            means[name] = values.mean(where=(values >= low) & (values <= high))
    leverage = known("leverage")
    return ends, means, np.median(leverage, overwrite_input=True) if len(leverage) else None
