"""Writes the marts as Parquet files, which BI tools can hold open during a build."""

import tempfile
from pathlib import Path
from typing import get_args

import pandas as pd
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.default_risk.cards import describe
from firmstress.default_risk.champion import AVERAGE
from firmstress.default_risk.saving import SavedModel
from firmstress.errors import UserError
from firmstress.settings import ModelName, Settings


def publish_marts(session: DuckDBPyConnection, marts: DuckDBPyRelation, out: Path) -> pa.Table:
    """Write each mart, given as (mart, relation_name), and replace old files once all are whole."""
    folder = out / "marts"
    relations = dict(marts.select("mart", "relation_name").fetchall())
    paths = [folder / f"{mart}.parquet" for mart in relations]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=out, prefix=".publishing-") as pending:
            for path, relation_name in zip(paths, relations.values(), strict=True):
                _write(session.sql(f"from {relation_name}"), Path(pending, path.name))
            for path in paths:
                Path(pending, path.name).replace(path)
    except OSError as failure:
        raise UserError(
            f"Cannot write the marts to {folder}: {failure}. Free it, or choose another --out."
        ) from None
    return pa.table({"mart": list(relations), "path": list(map(str, paths))})


def publish_models(
    models: DuckDBPyRelation, performance: pd.DataFrame, settings: Settings
) -> pa.Table:
    """Write each fitted model and its card, and remove those of the build before."""
    # The folder may be the very one that the frozen models were read from.
    if settings.frozen_models is not None:
        return pa.table({"path": pa.array([], pa.string())})
    folder = Path(settings.out, "models")
    files = {}
    for name, text in models.select("model", "saved_model").fetchall():
        saved = SavedModel.model_validate_json(text)
        files[f"{name}.json"] = text
        files[f"{name}.md"] = describe(saved, performance[performance["model"] == name])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in (*get_args(ModelName), AVERAGE):
            for suffix in (".json", ".md"):
                (folder / f"{name}{suffix}").unlink(missing_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
    except OSError as failure:
        raise UserError(
            f"Cannot write the models to {folder}: {failure}. Free it, or choose another --out."
        ) from None
    return pa.table({"path": pa.array([str(folder / name) for name in files], pa.string())})


def _write(mart: DuckDBPyRelation, path: Path) -> None:
    # DuckDB's own writer marks a column without NULLs as required, so schemas would vary by run.
    batches = mart.to_arrow_reader(batch_size=100_000)
    with pyarrow.parquet.ParquetWriter(path, batches.schema, compression="zstd") as writer:
        for batch in batches:
            writer.write_batch(batch)
