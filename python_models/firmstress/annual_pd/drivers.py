"""What each feature adds to a firm's log-odds of default."""

import numpy as np
import pandas as pd
import pyarrow as pa
from threadpoolctl import threadpool_limits

from firmstress.annual_pd.model import PdModel
from firmstress.warehouse.frames import floats, stack
from firmstress.warehouse.settings import Settings

_SCHEMA = pa.schema(
    {
        "firm_id": pa.string(),
        "feature": pa.string(),
        "value": pa.float64(),
        "typical_value": pa.float64(),
        "contribution": pa.float64(),
    }
)


def explain(rows: pd.DataFrame, model: PdModel | None, settings: Settings) -> pa.Table:
    """A row per firm and feature, with what the feature adds to its log-odds of default."""
    if model is None or rows.empty:
        return stack([], _SCHEMA)
    with threadpool_limits(settings.threads):
        contributions = model.contributions(rows)
    scalings = model.scalings
    by_feature = [
        rows[["firm_id"]].assign(
            feature=name,
            value=floats(rows[name]) if name in scalings else np.nan,
            typical_value=scalings[name].median if name in scalings else np.nan,
            contribution=contributions[name],
        )
        for name in map(str, contributions)
    ]
    return stack(by_feature, _SCHEMA)
