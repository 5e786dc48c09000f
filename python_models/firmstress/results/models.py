"""Writes the fitted PD models and their cards."""

from pathlib import Path
from typing import get_args

import pandas as pd
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyRelation

from firmstress.annual_pd.cards import describe
from firmstress.annual_pd.champion import AVERAGE
from firmstress.annual_pd.reference import REFERENCE
from firmstress.annual_pd.saving import SavedModel
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import ModelName, Settings


def publish_models(
    models: DuckDBPyRelation, performance: pd.DataFrame, settings: Settings
) -> pa.Table:
    """Write each fitted model and its card, and remove those of the build before."""
    # The folder may be the very one that the frozen models were read from.
    if settings.frozen_models is not None:
        return pa.table({"path": pa.array([], pa.string())})
    folder = Path(settings.out, "models")
    files = {}
    for name, text, cautions in models.select("model", "saved_model", "cautions").fetchall():
        saved = SavedModel.model_validate_json(text)
        files[f"{name}.json"] = text
        files[f"{name}.md"] = describe(saved, performance[performance["model"] == name], cautions)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in (*get_args(ModelName), AVERAGE, REFERENCE):
            for suffix in (".json", ".md"):
                (folder / f"{name}{suffix}").unlink(missing_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as failure:
        raise UserError(
            f"Cannot write the models to {folder}: {failure}. Free it, or choose another --out."
        ) from None
    return pa.table({"path": pa.array([str(folder / name) for name in files], pa.string())})
