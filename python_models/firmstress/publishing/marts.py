"""Publishes the marts and the report. Nothing is replaced until all of it is written."""

import glob
import json
import shutil
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.errors import UserError
from firmstress.inputs.tables import literal
from firmstress.publishing.folders import swap_in
from firmstress.publishing.workbook import write_workbook
from firmstress.report.marts import Marts
from firmstress.report.page import render
from firmstress.report.summary import summarise
from firmstress.settings import Settings

DATABASE = "marts.duckdb"
_REPORT, _WORKBOOK = "index.html", "summary.xlsx"


@dataclass(frozen=True)
class _Mart:
    name: str
    relation_name: str
    description: str
    columns: Mapping[str, str]


def publish(session: DuckDBPyConnection, listed: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """One row, with the text that ends a build."""
    rows = listed.select("mart", "relation_name", "description", "columns").fetchall()
    marts = [_Mart(name, at, text, json.loads(columns)) for name, at, text, columns in rows]
    out = Path(settings.out).expanduser()
    folder = (out / "marts").resolve()
    # Beside the folder, since only a rename within one disk is a single step.
    scratch = folder.with_name(f".{folder.name}-publishing")
    pending = scratch / "marts"
    try:
        _recover(scratch, folder)
        pending.mkdir(parents=True)
        for mart in marts:
            _write_parquet(session.sql(f"from {mart.relation_name}"), mart, pending)
        _write_database(marts, pending, settings.threads)
        with closing(Marts(pending)) as published:
            (out / "reports").mkdir(exist_ok=True)
            _draft(out, _REPORT).write_text(render(published), encoding="utf-8")
            _draft(out, _WORKBOOK).unlink(missing_ok=True)
            if settings.workbook:
                write_workbook(published, _draft(out, _WORKBOOK))
            summary = summarise(published, out)
        _keep_other_files(folder, pending)
        swap_in(pending, folder)
        _draft(out, _REPORT).replace(out / "reports" / _REPORT)
        # The workbook of an earlier build would pass for this one's.
        (out / "reports" / _WORKBOOK).unlink(missing_ok=True)
        if settings.workbook:
            _draft(out, _WORKBOOK).replace(out / "reports" / _WORKBOOK)
    except (OSError, duckdb.IOException) as failure:
        raise UserError(
            f"Cannot publish to {out}: {failure}. Free it, or choose another --out."
        ) from None
    finally:
        if folder.exists():
            shutil.rmtree(scratch, ignore_errors=True)
    return pa.table({"summary": [summary]})


def _draft(out: Path, name: str) -> Path:
    return out / "reports" / f".{name}"


def _recover(scratch: Path, folder: Path) -> None:
    """Clear what a killed build left."""
    if (scratch / "replaced").exists() and not folder.exists():
        (scratch / "replaced").rename(folder)
    if scratch.exists():
        shutil.rmtree(scratch)


def _write_parquet(rows: DuckDBPyRelation, mart: _Mart, folder: Path) -> None:
    # DuckDB's own writer marks a column without NULLs as required, so schemas would vary by run.
    batches = rows.to_arrow_reader(batch_size=100_000)
    text = [field.name for field in batches.schema if not pa.types.is_floating(field.type)]
    path = folder / f"{mart.name}.parquet"
    with pyarrow.parquet.ParquetWriter(
        path, batches.schema, compression="zstd", use_dictionary=text
    ) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _write_database(marts: list[_Mart], folder: Path, threads: int) -> None:
    with duckdb.connect(folder / DATABASE, config={"threads": threads}) as database:
        database.begin()
        for mart in marts:
            source = literal(glob.escape(str(folder / f"{mart.name}.parquet")))
            database.execute(f"create table {mart.name} as from read_parquet({source})")
            comments = [f"comment on table {mart.name} is {literal(mart.description)}"]
            comments += [
                f'comment on column {mart.name}."{name}" is {literal(text)}'
                for name, text in mart.columns.items()
            ]
            database.execute(";".join(comments))
        database.commit()


def _keep_other_files(folder: Path, pending: Path) -> None:
    """Such as a dashboard that was saved beside its data."""
    for path in folder.iterdir() if folder.exists() else ():
        if not (pending / path.name).exists() and not path.name.startswith(DATABASE):
            copy = partial(shutil.copytree, symlinks=True) if path.is_dir() else shutil.copy2
            copy(path, pending / path.name)
