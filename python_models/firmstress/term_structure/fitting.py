"""Fits the forward intensities on each basis, and scores current and past firms."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from firmstress.term_structure.model import BASES, YEARS, Basis, IntensityModel
from firmstress.warehouse.errors import NotEstimableError
from firmstress.warehouse.frames import floats, nested, records
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

_JUDGED_MONTHS = np.array([1, 3, 6, 12, 24, 36, 48, 60])
_A_YEAR = np.array([12])
_NUMBER, _MONTHS = pa.float64(), {"horizon_months": pa.int32()}
_SCHEMA = pa.schema(
    {
        "basis": pa.string(),
        "problem": pa.string(),
        "model": pa.string(),
        "has_other_exits": pa.bool_(),
        "observed_months": pa.int32(),
        "coefficients": nested(
            {"event": pa.string(), "term": pa.string()} | _MONTHS | {"estimate": _NUMBER}
        ),
        "curves": nested(
            {"firm_id": pa.string()}
            | _MONTHS
            | dict.fromkeys(["cumulative_pd", "cumulative_other_exit", "survival"], _NUMBER)
            | {"has_imputed_factors": pa.bool_()}
        ),
        "history": nested({"firm_id": pa.string(), "period": pa.int64(), "pd": _NUMBER}),
        "scores": nested(
            {"sample": pa.string()} | _MONTHS | {"pd": _NUMBER, "outcome": pa.bool_()}
        ),
    }
)


def fit_intensities(panel: pd.DataFrame, settings: Settings) -> pa.Table:
    """Fit the forward intensities: a row per basis, with its model or its `problem`."""
    panel = panel.sort_values(["firm_id", "period"])
    jobs = [partial(_fit, name, panel[panel["basis"] == name], settings) for name in BASES]
    return records(run_jobs("intensities", jobs, settings), _SCHEMA)


def _fit(name: str, rows: pd.DataFrame, settings: Settings) -> dict[str, Any]:
    basis, labelled = BASES[name], rows[rows["is_labelled"]]
    try:
        model = IntensityModel.fit(labelled, basis, settings.winsor_share)
    except NotEstimableError as problem:
        return {"basis": name, "problem": str(problem)}
    scores = [_scores(model, labelled, basis).assign(sample="in_sample")]
    with suppress(NotEstimableError):
        before = labelled["steps_before_test"].fillna(0)
        known = {
            n: labelled[n].clip(upper=before) for n in ("steps_followed", "steps_exits_followed")
        }
        earlier = IntensityModel.fit(labelled.assign(**known), basis, settings.winsor_share)
        scores.append(_scores(earlier, labelled[before <= 0], basis).assign(sample="out_of_time"))

    firms, months = rows[rows["is_start"]], np.arange(1, 12 * YEARS + 1)
    default, other, survival = model.curves(firms, months)
    curves = {
        "firm_id": firms["firm_id"].repeat(len(months)).array,
        "horizon_months": np.tile(months, len(firms)),
        "cumulative_pd": default.ravel(),
        "cumulative_other_exit": other.ravel(),
        "survival": survival.ravel(),
        "has_imputed_factors": model.features.is_imputed(firms).repeat(len(months)),
    }
    return {
        "basis": name,
        "model": model.model_dump_json(),
        "has_other_exits": model.other_exit is not None,
        "observed_months": 12 * model.observed_steps // basis.steps_per_year,
        "coefficients": _coefficients(model),
        "curves": pd.DataFrame(curves),
        "history": rows[["firm_id", "period"]].assign(pd=model.curves(rows, _A_YEAR)[0][:, 0]),
        "scores": pd.concat(scores),
    }


def _scores(model: IntensityModel, rows: pd.DataFrame, basis: Basis) -> pd.DataFrame:
    """Pair each row's cumulative PD with its outcome, at each horizon that is judged.

    Only rows that could be followed for a whole horizon count, whatever became of them.
    """
    months = _JUDGED_MONTHS[_JUDGED_MONTHS * basis.steps_per_year % 12 == 0]
    steps = months * basis.steps_per_year // 12
    default = floats(
        rows["steps_to_default"].mask(rows["steps_to_exit"] < rows["steps_to_default"])
    )
    row, column = np.nonzero(floats(rows["steps_followed"])[:, np.newaxis] >= steps)
    chance = np.clip(model.curves(rows, months)[0][row, column], 1e-12, 1 - 1e-12)
    return pd.DataFrame(
        {"horizon_months": months[column], "pd": chance, "outcome": default[row] <= steps[column]}
    )


def _coefficients(model: IntensityModel) -> pd.DataFrame:
    features = model.features
    terms = ["constant", *features.scalings, *(f"{name}_missing" for name in features.flagged)]
    months = 12 * np.arange(1, len(model.default) + 1) // model.steps_per_year
    return pd.concat(
        pd.DataFrame(curves, columns=terms)
        .assign(horizon_months=months, event=event)
        .melt(["horizon_months", "event"], var_name="term", value_name="estimate")
        for event, curves in (("default", model.default), ("other_exit", model.other_exit))
        if curves is not None
    )
