"""Applies the monthly models to every firm-month, a batch at a time."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.panels import Columns, columns_of, conduct_in, on_basis
from firmstress.monthly_pd.real_time import Refit
from firmstress.monthly_pd.specifications import MODELS, REGISTRY, CellModel
from firmstress.warehouse.settings import Settings

_BATCH_ROWS = 200_000
_MODELS_BY_BASIS = {"spread": MODELS, "filed": (*MODELS, REGISTRY)}
_PDS = [f"{basis}_{model}" for basis, own in _MODELS_BY_BASIS.items() for model in own]
_IN_REAL_TIME = {
    **dict.fromkeys(["fit_period", "earlier_fit_period"], pa.int32()),
    **{f"real_time_{model}": pa.float64() for model in (*MODELS, REGISTRY)},
    "earlier_model_3": pa.float64(),
}
_SCORES = pa.schema(dict.fromkeys(_PDS, pa.float64()) | _IN_REAL_TIME)
_READ = ("spread_", "filed_", "unclipped_", "conduct_")


def score_months(
    panel: DuckDBPyRelation, fits: DuckDBPyRelation, refits: Sequence[str], settings: Settings
) -> pa.RecordBatchReader:
    """Replace the terms of each month in `panel` with its PDs.

    They are from each model on the spread accounts and on those filed by then, and from the last
    of the `refits` by that month. `earlier_model_3` is from the refit before that one.
    """
    found = fits.filter(f"problem is null and measure in ('ratios', '{REGISTRY}')")
    found = found.select("model", *CellModel.model_fields).to_arrow_table().to_pylist()
    models = {each["model"]: CellModel.model_validate(each) for each in found}
    models = models if MODELS[0] in models else {}
    past = sorted(map(Refit.model_validate_json, refits), key=lambda refit: refit.period)
    has_pd = "true" if models else f"period >= {past[0].period}" if past else "false"
    batches = panel.filter(has_pd).to_arrow_reader(_BATCH_ROWS)
    terms = [name for name in panel.columns if name.startswith(_READ)]
    kept = [field for field in batches.schema if field.name not in terms]
    schema, link = pa.schema([*kept, *_SCORES]), settings.monthly_link

    def scored() -> Iterator[pa.RecordBatch]:
        for batch in batches:
            months = columns_of(batch.select(["period", "industry", *terms]))
            scores = _on_all_years(months, models, link) | _in_real_time(months, past, link)
            missing = np.full(len(batch), np.nan)
            arrays = [
                pa.array(scores.get(field.name, missing), field.type, from_pandas=True)
                for field in _SCORES
            ]
            yield pa.record_batch([*(batch[field.name] for field in kept), *arrays], schema=schema)

    return pa.RecordBatchReader.from_batches(schema, scored())


def _on_all_years(months: Columns, models: Mapping[str, CellModel], link: str) -> Columns:
    pds = {
        f"{basis}_{name}": models[name].pds(on_basis(months, basis), link)
        for basis, names in _MODELS_BY_BASIS.items()
        for name in models.keys() & names
    }
    # These are only counted, at five decimals, which take a third of the space.
    return pds | {name: each.round(5) for name, each in pds.items() if name.startswith("spread_")}


def _in_real_time(months: Columns, refits: Sequence[Refit], link: str) -> Columns:
    """The scores of `_IN_REAL_TIME`, which are missing before the first refit."""
    if not refits:
        return {}
    fitted_on = [refit.period for refit in refits]
    passed = np.searchsorted(fitted_on, months["period"], side="right").astype(np.int16)
    order, ends = passed.argsort(kind="stable"), np.bincount(passed, None, len(refits) + 1).cumsum()
    ratios = [name for name in months if name.startswith("unclipped_")]
    ordered = {n: months[n].take(order) for n in ("industry", *ratios, *conduct_in(months))}
    ordered = on_basis(ordered, "unclipped")
    scores = {name: np.full(len(order), np.nan) for name in _IN_REAL_TIME}
    for at, refit in enumerate(refits):
        part = slice(ends[at], ends[at + 1])
        own, places = {name: each[part] for name, each in ordered.items()}, order[part]
        held = refit.limits.apply(own)
        scores["fit_period"][places] = refit.period
        for name, model in refit.models.items():
            scores[f"real_time_{name}"][places] = model.pds(held, link)
        if at:
            earlier = refits[at - 1]
            scores["earlier_fit_period"][places] = earlier.period
            pds = earlier.models["model_3"].pds(earlier.limits.apply(own), link)
            scores["earlier_model_3"][places] = pds
    return scores
