"""Applies the monthly models to every firm-month."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.monthly_pd.panels import batches_of, on_basis
from firmstress.monthly_pd.specifications import MODELS, REGISTRY, CellModel
from firmstress.warehouse.frames import stack
from firmstress.warehouse.settings import Settings

_MODELS_BY_BASIS = {"spread": MODELS, "filed": (*MODELS, REGISTRY)}
_SCHEMA = pa.schema(
    {"firm_key": pa.int32(), "period": pa.int32()}
    | {f"{basis}_{model}": pa.float64() for basis, own in _MODELS_BY_BASIS.items() for model in own}
)


def score_months(panel: DuckDBPyRelation, fits: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Score every firm-month with each model, on the spread accounts and on those filed by then."""
    found = fits.filter(f"problem is null and measure in ('ratios', '{REGISTRY}')")
    found = found.select("model", "terms", "industries", "by_cell")
    models = {
        name: CellModel(terms, industries, np.array(by_cell))
        for name, terms, industries, by_cell in found.fetchall()
    }
    if MODELS[0] not in models:
        return _SCHEMA.empty_table()
    tables = []
    for rows in batches_of(panel):
        scores = rows[["firm_key", "period"]].copy()
        for basis, names in _MODELS_BY_BASIS.items():
            terms = on_basis(rows, basis)
            for name in models.keys() & names:
                scores[f"{basis}_{name}"] = models[name].pds(terms, settings.monthly_link)
        tables.append(stack([scores], _SCHEMA))
    return pa.concat_tables(tables)
