"""The two tests of calibration that SQL cannot compute."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import betainc
from threadpoolctl import threadpool_limits

from firmstress.estimators.binomial import Binomial, maximise
from firmstress.estimators.design import Design
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import Floats, floats, stack

_KEYS = ["model", "sample", "dimension", "segment"]
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(_KEYS, pa.string()),
        "calibration_slope": pa.float64(),
        "jeffreys_p_value": pa.float64(),
    }
)


def check_calibration(bins: pd.DataFrame) -> pa.Table:
    """Test each segment's calibration, by its calibration slope and Jeffreys' test.

    `bins` holds its firm-years and defaults in narrow bins of log-odds. Returns a row per segment.
    """
    rows = []
    with threadpool_limits(1):
        for keys, segment in bins.sort_values("log_odds").groupby(_KEYS):
            trials, events = floats(segment["firm_years"]), floats(segment["defaults"])
            rows.append(
                (
                    *keys,
                    calibration_slope(floats(segment["log_odds"]), events, trials),
                    jeffreys(events.sum(), trials.sum(), segment["pd_sum"].sum() / trials.sum()),
                )
            )
    return stack([pd.DataFrame(rows, columns=_SCHEMA.names)], _SCHEMA)


def calibration_slope(log_odds: Floats, events: Floats, trials: Floats) -> float:
    """The slope of a logit of the outcomes on the predicted log-odds, which ideally is 1.

    It is NaN when one cut separates the outcomes, for then the slope is infinite.
    """
    bad, good = log_odds[events > 0], log_odds[events < trials]
    if not (len(bad) and len(good) and bad.min() < good.max() and good.min() < bad.max()):
        return np.nan
    design = Design.of(np.column_stack([np.ones(len(log_odds)), log_odds - log_odds.mean()]))
    try:
        return float(maximise(Binomial(design, events, trials)).coefficients[1])
    except NotEstimableError:
        return np.nan


def jeffreys(defaults: float, firm_years: float, mean_pd: float) -> float:
    """The posterior probability that the true default rate is at most the mean PD."""
    return float(betainc(defaults + 0.5, firm_years - defaults + 0.5, mean_pd))
