"""Turns the champion's PD, whatever it predicts, into the chance of becoming non-performing."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import logit

from firmstress.annual_pd.folds import MIN_FIRMS_PER_OUTCOME
from firmstress.estimators.binomial import Binomial, maximise
from firmstress.estimators.design import Design
from firmstress.warehouse.frames import Floats, floats, records

_TERMS = ("intercept", "slope", "arrears_effect")
_SCHEMA = pa.schema(
    dict.fromkeys(_TERMS, pa.float64()) | {"fitted_on": pa.string(), "defaults": pa.int64()}
)
# Faint priors keep the fit finite when every borrower in arrears defaults, or none is in arrears.
_RIDGE = np.array([0, 0.01, 0.1])


def calibrate(history: pd.DataFrame, long_run_shift: float) -> pa.Table:
    """Fit a logit of `outcome` on the champion's `log_odds` and `is_in_arrears`. One row.

    It takes the training years, or all years if those have too few defaults. If they have too,
    `fitted_on` is missing and the champion's PD stands. `long_run_shift` is taken out of the
    log-odds for the fit, which would otherwise undo it.
    """
    samples = {"training_years": history[history["is_training"]], "all_years": history}
    for name, rows in samples.items():
        firms = rows.groupby("outcome")["firm_id"].nunique().reindex([False, True], fill_value=0)
        if firms.min() >= MIN_FIRMS_PER_OUTCOME:
            terms = _fit(rows, long_run_shift)
            fitted = {"fitted_on": name, "defaults": int(rows["outcome"].sum())}
            return records([dict(zip(_TERMS, terms, strict=True)) | fitted], _SCHEMA)
    return records([dict(zip(_TERMS, (0.0, 1.0, 0.0), strict=True))], _SCHEMA)


def _fit(rows: pd.DataFrame, long_run_shift: float) -> Floats:
    """The three terms. One that would make worse look safer is 0."""
    outcome, score = floats(rows["outcome"]), floats(rows["log_odds"]) - long_run_shift
    columns = np.column_stack([np.ones(len(rows)), score, floats(rows["is_in_arrears"])])
    for kept in ([0, 1, 2], [0, 1], [0, 2]):
        terms = np.zeros(3)
        likelihood = Binomial(Design.of(columns[:, kept]), outcome)
        terms[kept] = maximise(likelihood, ridge=_RIDGE[kept]).coefficients
        if (terms[1:] >= 0).all():
            return terms
    return np.array([logit(outcome.mean()), 0, 0])
