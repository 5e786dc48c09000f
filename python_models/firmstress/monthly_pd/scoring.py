"""Applies the monthly models to every firm-month."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.regression import PROBABILITIES
from firmstress.monthly_pd.specifications import MODELS, CellModel
from firmstress.warehouse.settings import Settings

_BASES = ("spread", "filed")
_SCHEMA = pa.schema(
    {"firm_key": pa.int32(), "period": pa.int32()}
    | {f"{basis}_{model}": pa.float64() for basis in _BASES for model in MODELS}
)
_SMALLEST_PD = 1e-9


def score_months(panel: DuckDBPyRelation, fits: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Score every firm-month with each model, on the spread accounts and on those filed by then."""
    found = fits.filter("problem is null").select("model", "terms", "industries", "by_cell")
    models = {
        name: CellModel(terms, industries, np.array(by_cell))
        for name, terms, industries, by_cell in found.fetchall()
    }
    if not models:
        return _SCHEMA.empty_table()
    batches = []
    for batch in panel.project("* exclude (firm_id, sample)").to_arrow_reader(200_000):
        rows = batch.to_pandas(categories=["industry"])
        columns = {name: batch[name] for name in ("firm_key", "period")}
        first = models[MODELS[0]]
        for basis in _BASES:
            values = rows[[f"{basis}_{term}" for term in first.terms]].to_numpy(np.float64)
            cells = first.cells(rows["industry"], rows[f"{basis}_is_leveraged"])
            for name, model in models.items():
                chance = PROBABILITIES[settings.monthly_link](model.predictor(values, cells))
                columns[f"{basis}_{name}"] = np.clip(chance, _SMALLEST_PD, 1 - _SMALLEST_PD)
        batches.append(pa.record_batch(columns, schema=_SCHEMA))
    return pa.Table.from_batches(batches, _SCHEMA)
