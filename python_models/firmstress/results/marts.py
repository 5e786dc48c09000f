"""Publishes the marts and the report. Nothing is replaced until all of it is written."""

import json
import shutil
from contextlib import closing
from functools import partial
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.report.marts import Marts
from firmstress.report.page import render
from firmstress.report.summary import summarise
from firmstress.results.tables import DATABASE, Mart, write_tables
from firmstress.results.workbook import write_workbook
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.folders import swap_in
from firmstress.warehouse.settings import Settings

_REPORT, _WORKBOOK = "index.html", "summary.xlsx"


def publish(session: DuckDBPyConnection, listed: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Publish the marts, report and any workbook, and return a row with the build's summary."""
    rows = listed.select("mart", "relation_name", "description", "columns").fetchall()
    marts = [Mart(name, at, text, json.loads(columns)) for name, at, text, columns in rows]
    out = Path(settings.out).expanduser()
    folder = (out / "marts").resolve()
    # Beside the folder, since only a rename within one disk is a single step.
    scratch = folder.with_name(f".{folder.name}-publishing")
    pending = scratch / "marts"
    try:
        _recover(scratch, folder)
        pending.mkdir(parents=True)
        write_tables(session, marts, folder, pending, settings)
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


def _keep_other_files(folder: Path, pending: Path) -> None:
    """Copy the user's own files into the new folder, such as a dashboard saved beside its data."""
    for path in folder.iterdir() if folder.exists() else ():
        if not (pending / path.name).exists() and not path.name.startswith(DATABASE):
            copy = partial(shutil.copytree, symlinks=True) if path.is_dir() else shutil.copy2
            copy(path, pending / path.name)
