"""Writes the marts as Parquet and as a database, and carries over those that have not changed."""

import glob
import json
import os
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress import __version__
from firmstress.intake.tables import literal
from firmstress.warehouse import manifests
from firmstress.warehouse.frames import digest, sum_of_hashes
from firmstress.warehouse.memory import limit_duckdb
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

DATABASE = Path(manifests.DATABASE).name
# BI drivers ship older versions of DuckDB, which cannot open a file in a later format.
_STORAGE_VERSION = "v1.0.0"


@dataclass(frozen=True)
class Mart:
    name: str
    relation_name: str
    description: str
    columns: Mapping[str, str]


def write_tables(
    session: DuckDBPyConnection, marts: Sequence[Mart], old: Path, new: Path, settings: Settings
) -> None:
    """Write each mart to `new`, as a Parquet file and as a table of the database.

    A file in `old` is reused only if its rows are the same and nobody has touched it.
    """
    record = Path(settings.out) / "cache" / "published.json"
    known: dict[str, list[str]] = {}
    with suppress(OSError, ValueError):
        known = dict(json.loads(record.read_bytes()))

    def write(mart: Mart) -> tuple[str, bool]:
        name = f"{mart.name}.parquet"
        with session.cursor() as cursor:
            rows = cursor.sql(f"from {mart.relation_name}")
            content = _fingerprint(rows, mart)
            is_unchanged = known.get(name) == [content, _stamp(old / name)]
            if is_unchanged:
                _carry_over(old / name, new / name)
            else:
                _write_parquet(rows, new / name)
        return content, is_unchanged

    written = run_jobs("marts", [partial(write, m) for m in marts], settings, stay_local=True)
    changed = [mart for mart, (_, is_same) in zip(marts, written, strict=True) if not is_same]
    names = " ".join([_STORAGE_VERSION, *(mart.name for mart in marts)])
    has_edits = (old / f"{DATABASE}.wal").exists()
    is_whole = known.get(DATABASE) == [names, _stamp(old / DATABASE)] and not has_edits
    # A replaced table leaves its space in the file, so a copy pays only when most tables stay.
    if is_whole and _bytes(changed, new) < _bytes(marts, new) / 2:
        shutil.copyfile(old / DATABASE, new / DATABASE)
    else:
        changed = list(marts)
    _write_database(changed, new, settings)

    contents = {f"{m.name}.parquet": each[0] for m, each in zip(marts, written, strict=True)}
    stamped = {k: [v, _stamp(new / k)] for k, v in (contents | {DATABASE: names}).items()}
    with suppress(OSError):
        record.parent.mkdir(exist_ok=True)
        record.write_text(json.dumps(stamped))


def _fingerprint(rows: DuckDBPyRelation, mart: Mart) -> str:
    summed = rows.aggregate(sum_of_hashes(rows.columns)).fetchall()
    return digest(__version__, mart, rows.columns, list(map(str, rows.types)), summed)


def _stamp(path: Path) -> str:
    found = path.stat() if path.exists() else None
    return f"{found.st_size} {found.st_mtime_ns}" if found else "absent"


def _bytes(marts: Sequence[Mart], folder: Path) -> int:
    return sum((folder / f"{mart.name}.parquet").stat().st_size for mart in marts)


def _carry_over(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _write_parquet(rows: DuckDBPyRelation, path: Path) -> None:
    # DuckDB's own writer marks a column without NULLs as required, so schemas would vary by run.
    batches = rows.to_arrow_reader(batch_size=100_000)
    text = [field.name for field in batches.schema if not pa.types.is_floating(field.type)]
    with pyarrow.parquet.ParquetWriter(
        path, batches.schema, compression="zstd", use_dictionary=text
    ) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _write_database(marts: Sequence[Mart], folder: Path, settings: Settings) -> None:
    config = {"threads": str(settings.threads), "storage_compatibility_version": _STORAGE_VERSION}
    with duckdb.connect(folder / DATABASE, config={**config}) as database:
        limit_duckdb(database, settings)
        database.begin()
        for mart in marts:
            source = literal(glob.escape(str(folder / f"{mart.name}.parquet")))
            database.execute(f"create or replace table {mart.name} as from read_parquet({source})")
            comments = [f"comment on table {mart.name} is {literal(mart.description)}"]
            comments += [
                f'comment on column {mart.name}."{name}" is {literal(text)}'
                for name, text in mart.columns.items()
            ]
            database.execute(";".join(comments))
        database.commit()
        # Closing would do this too, but hides a failure, which leaves the rows in a log file.
        database.execute("checkpoint")
