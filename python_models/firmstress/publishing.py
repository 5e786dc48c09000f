"""Writes the marts as Parquet files, which BI tools can hold open during a build."""

import tempfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.errors import UserError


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


def _write(mart: DuckDBPyRelation, path: Path) -> None:
    # DuckDB's own writer marks a column without NULLs as required, so schemas would vary by run.
    batches = mart.to_arrow_reader(batch_size=100_000)
    with pyarrow.parquet.ParquetWriter(path, batches.schema, compression="zstd") as writer:
        for batch in batches:
            writer.write_batch(batch)
