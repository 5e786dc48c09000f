"""Scores current and past firms with the forward intensities, a batch at a time."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.term_structure.model import YEARS, IntensityModel
from firmstress.term_structure.saving import BasisFit
from firmstress.warehouse.frames import Floats, Integers, floats, nested

_BATCH_ROWS = 50_000
_JUDGED_MONTHS = np.array([1, 3, 6, 12, 24, 36, 48, 60])
_NUMBER, _MONTHS = pa.float64(), {"horizon_months": pa.int32()}
_SCORES = nested(_MONTHS | {"pd": _NUMBER, "outcome": pa.bool_()})
_CURVE = nested(
    _MONTHS | dict.fromkeys(["cumulative_pd", "cumulative_other_exit", "survival"], _NUMBER)
)
_SCHEMA = pa.schema(
    {
        "basis": pa.string(),
        "firm_id": pa.string(),
        "period": pa.int64(),
        "pd": _NUMBER,
        "has_imputed_factors": pa.bool_(),
        "curve": _CURVE,
        "in_sample": _SCORES,
        "out_of_time": _SCORES,
    }
)


def score_firms(panel: DuckDBPyRelation, saved: Mapping[str, str]) -> pa.RecordBatchReader:
    """Give each row of the panel its twelve-month PD, and its PDs beside their outcomes.

    A current firm also gets its `curve` by month. `saved` has each basis's `BasisFit`.
    """
    fits = {name: BasisFit.model_validate_json(text) for name, text in saved.items()}
    batches = panel.to_arrow_reader(_BATCH_ROWS) if fits else ()

    def scored() -> Iterator[pa.RecordBatch]:
        for batch in batches:
            for name, rows in batch.to_pandas().groupby("basis"):
                if name in fits:
                    yield _score(rows, fits[name])

    return pa.RecordBatchReader.from_batches(_SCHEMA, scored())


def _score(rows: pd.DataFrame, fit: BasisFit) -> pa.RecordBatch:
    model, is_labelled = fit.model, rows["is_labelled"].to_numpy(bool)
    months = _JUDGED_MONTHS[_JUDGED_MONTHS * model.steps_per_year % 12 == 0]
    steps = months * model.steps_per_year // 12
    # Only rows that could be followed for a whole horizon count, whatever became of them.
    is_judged = (floats(rows["steps_followed"])[:, np.newaxis] >= steps) & is_labelled[
        :, np.newaxis
    ]
    default = rows["steps_to_default"].mask(rows["steps_to_exit"] < rows["steps_to_default"])
    outcomes = floats(default)[:, np.newaxis] <= steps

    def beside_outcomes(pds: Floats, is_wanted: np.ndarray) -> pa.Array:
        chance = np.clip(pds[is_wanted], 1e-12, 1 - 1e-12)
        columns = [months[np.nonzero(is_wanted)[1]], chance, outcomes[is_wanted]]
        return _lists(is_wanted.sum(axis=1), columns, _SCORES)

    pds = model.curves(rows, months)[0]
    earlier_pds, is_tested = np.empty_like(pds), np.zeros(len(rows), bool)
    if fit.earlier:
        is_tested = (rows["period"] >= fit.first_tested_period).to_numpy() & is_judged[:, 0]
        earlier_pds[is_tested] = fit.earlier.curves(rows[is_tested], months)[0]
    columns = [
        *(
            pa.array(rows[name], _SCHEMA.field(name).type)
            for name in ("basis", "firm_id", "period")
        ),
        pds[:, list(months).index(12)],
        model.features.is_imputed(rows),
        _curves(model, rows),
        beside_outcomes(pds, is_judged),
        beside_outcomes(earlier_pds, is_judged & is_tested[:, np.newaxis]),
    ]
    return pa.record_batch(columns, schema=_SCHEMA)


def _curves(model: IntensityModel, rows: pd.DataFrame) -> pa.Array:
    is_start, months = rows["is_start"].to_numpy(bool), np.arange(1, 12 * YEARS + 1)
    curves = [each.ravel() for each in model.curves(rows[is_start], months)]
    return _lists(is_start * len(months), [np.tile(months, is_start.sum()), *curves], _CURVE)


def _lists(lengths: Integers, columns: list[np.ndarray], kind: pa.DataType) -> pa.Array:
    """Cut `columns` into consecutive lists of these `lengths`."""
    fields = list(kind.value_type)
    arrays = [pa.array(each, field.type) for each, field in zip(columns, fields, strict=True)]
    entries = pa.StructArray.from_arrays(arrays, fields=fields)
    return pa.ListArray.from_arrays(np.r_[0, lengths.cumsum()], entries, type=kind)
