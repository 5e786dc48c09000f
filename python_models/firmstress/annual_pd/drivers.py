"""What each feature adds to a firm's log-odds of default."""

from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.annual_pd.model import PdModel
from firmstress.warehouse.frames import floats, stack
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_JOB_ROWS = 10_000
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
    parts = [rows.iloc[at : at + _JOB_ROWS] for at in range(0, len(rows), _JOB_ROWS)]
    jobs = [partial(model.contributions, part) for part in parts]
    contributions = pd.concat(run_jobs("drivers", jobs, settings, stay_local=True))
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
