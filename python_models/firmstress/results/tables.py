"""Writes the marts as Parquet and as a database, and carries over what has not changed."""

import glob
import hashlib
import json
import math
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from pathlib import Path
from threading import Thread
from typing import NamedTuple

import duckdb
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress import __version__
from firmstress.intake.tables import literal
from firmstress.warehouse import manifests
from firmstress.warehouse.frames import digest, stamp
from firmstress.warehouse.memory import limit_duckdb
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

DATABASE = Path(manifests.DATABASE).name
# BI drivers ship older versions of DuckDB, which cannot open a file in a later format.
_STORAGE_VERSION = "v1.0.0"
# That of DuckDB's tables. It would copy the rows of any other size once more to regroup them.
_ROW_GROUP = 122_880
# Copying the old database pays if it spares writing this share of the bytes.
_WORTH_A_COPY = 0.2
# A user's column of such a name would hide DuckDB's own.
_ROW_NUMBERS = {"rowid", "file_row_number"}


@dataclass(frozen=True)
class Mart:
    name: str
    relation_name: str
    description: str
    columns: Mapping[str, str]

    @property
    def file(self) -> str:
        return f"{self.name}.parquet"


class _Span(NamedTuple):
    """A stretch of a Parquet file, with its `size` in bytes."""

    rows: int
    size: int


class TableWriter:
    """Writes each mart to the folder `new`: first as a Parquet file, and then to the database.

    A file in `old` is reused only if its rows are the same and nobody has touched it. The database
    keeps each table's rows up to the first group that has changed.
    """

    def __init__(self, marts: Sequence[Mart], old: Path, new: Path, settings: Settings) -> None:
        self._marts, self._old, self._new, self._settings = marts, old, new, settings
        self._record = Path(settings.out) / "cache" / "published.json"
        # By file: the `_fingerprint` of its content, its stamp, and the build that made its table.
        self._known: dict[str, list[str]] = {}
        with suppress(OSError, ValueError):
            self._known = dict(json.loads(self._record.read_bytes()))
        self._written: dict[str, list[str]] = {}

    def write_files(self, session: DuckDBPyConnection, builds: Mapping[str, str]) -> None:
        """`builds` names the build that last wrote each mart, whose rows need be read only once."""
        sizes = "select table_name, estimated_size * column_count from duckdb_tables()"
        cells = dict(session.execute(sizes).fetchall())
        # A file has one writer, so the largest must not start last. A view may be of any size.
        marts = sorted(self._marts, key=lambda mart: -cells.get(mart.name, math.inf))
        jobs = [partial(self._write_file, session, m, builds.get(m.name, "")) for m in marts]
        self._written = dict(run_jobs("marts", jobs, self._settings, stay_local=True))

    def write_database(self) -> None:
        old, new = self._old / DATABASE, self._new / DATABASE
        names = " ".join([_STORAGE_VERSION, *(mart.name for mart in self._marts)])
        changed = [m for m in self._marts if not self._is_kept(m.file, self._written[m.file][0])]
        is_whole = self._is_kept(DATABASE, names) and not Path(f"{old}.wal").exists()
        starts = {mart.name: self._unchanged_start(mart) for mart in changed if is_whole}
        to_write = _bytes(changed, self._new) - sum(each.size for each in starts.values())
        if is_whole and to_write < (1 - _WORTH_A_COPY) * _bytes(self._marts, self._new):
            _copy_database(old, new, _spare_database(Path(self._settings.out)))
            kept_rows = {name: each.rows for name, each in starts.items()}
            _write_database(changed, kept_rows, self._new, self._settings)
        else:
            _write_database(self._marts, {}, self._new, self._settings)
        with suppress(OSError):
            self._record.parent.mkdir(exist_ok=True)
            self._record.write_text(json.dumps(self._written | {DATABASE: [names, stamp(new)]}))

    def _write_file(
        self, session: DuckDBPyConnection, mart: Mart, build: str
    ) -> tuple[str, list[str]]:
        known, path = self._known.get(mart.file, []), self._new / mart.file
        made_by = digest(__version__, mart, build)
        if build and known[2:] == [made_by] and self._is_kept(mart.file, known[0]):
            content = known[0]
        else:
            with session.cursor() as cursor:
                _write_parquet(cursor.sql(f"from {mart.relation_name}"), path)
            content = _fingerprint(mart, path)
        if self._is_kept(mart.file, content):
            _carry_over(self._old / mart.file, path)
        return mart.file, [content, stamp(path), made_by]

    def _unchanged_start(self, mart: Mart) -> _Span:
        """The rows and bytes at the start of a mart's new file that the published one has too."""
        before, now = self._known.get(mart.file, [""])[0], self._written[mart.file][0]
        shared = list(takewhile(bool, map(str.__eq__, before.split(), now.split())))
        with pyarrow.parquet.ParquetFile(self._new / mart.file) as file:
            is_numbered = _ROW_NUMBERS.isdisjoint(map(str.lower, file.schema_arrow.names))
            groups = _row_groups(file.metadata)[: len(shared[1:]) if is_numbered else 0]
        return _Span(sum(each.rows for each in groups), sum(each.size for each in groups))

    def _is_kept(self, name: str, content: str) -> bool:
        return self._known.get(name, [])[:2] == [content, stamp(self._old / name)]


@contextmanager
def copying_database_ahead(out: Path) -> Iterator[None]:
    """Copy the published database in the background, for a build that will change little of it."""
    published, spare = out / manifests.DATABASE, _spare_database(out)

    def copy() -> None:
        # Not `copy2`, since the copy of a read-only file must still be written to.
        with suppress(OSError):
            original = published.stat()
            shutil.copyfile(published, spare)
            os.utime(spare, ns=(original.st_atime_ns, original.st_mtime_ns))

    copying = Thread(target=copy)
    copying.start()
    try:
        yield
    finally:
        copying.join()
        with suppress(OSError):
            spare.unlink()


def _spare_database(out: Path) -> Path:
    return out / "cache" / DATABASE


def _copy_database(old: Path, new: Path, spare: Path) -> None:
    # A copy gets the time of its original only when it is whole.
    if stamp(spare) == stamp(old):
        with suppress(OSError):
            spare.replace(new)
            return
    shutil.copyfile(old, new)


def _fingerprint(mart: Mart, path: Path) -> str:
    """A digest of the mart's columns and texts, and then one for each group of rows."""
    metadata = pyarrow.parquet.read_metadata(path)
    columns = [(field.name, str(field.type)) for field in metadata.schema.to_arrow_schema()]
    with path.open("rb") as file:
        groups = [hashlib.sha256(file.read(g.size)).hexdigest() for g in _row_groups(metadata)]
    return " ".join([digest(__version__, mart, columns), *groups])


def _row_groups(metadata: pyarrow.parquet.FileMetaData) -> list[_Span]:
    """The groups of rows, each with all bytes since the end of the one before."""
    spans, start = [], 0
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        last = group.column(group.num_columns - 1)
        end = (last.dictionary_page_offset or last.data_page_offset) + last.total_compressed_size
        spans.append(_Span(group.num_rows, end - start))
        start = end
    return spans


def _bytes(marts: Sequence[Mart], folder: Path) -> int:
    return sum((folder / mart.file).stat().st_size for mart in marts)


def _carry_over(source: Path, target: Path) -> None:
    target.unlink(missing_ok=True)
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _write_parquet(rows: DuckDBPyRelation, path: Path) -> None:
    # DuckDB's own writer marks a column without NULLs as required, so schemas would vary by run.
    batches = rows.to_arrow_reader(batch_size=_ROW_GROUP)
    text = [field.name for field in batches.schema if not pa.types.is_floating(field.type)]
    with pyarrow.parquet.ParquetWriter(
        path, batches.schema, compression="zstd", use_dictionary=text
    ) as writer:
        for batch in batches:
            writer.write_batch(batch)


def _write_database(
    marts: Sequence[Mart], kept_rows: Mapping[str, int], folder: Path, settings: Settings
) -> None:
    """Write the `marts`. `kept_rows` has those that the file holds already, and what stays."""
    config = {"threads": str(settings.threads), "storage_compatibility_version": _STORAGE_VERSION}
    with duckdb.connect(folder / DATABASE, config={**config}) as database:
        # It is tried on each column of text, and seldom chosen. As a `config` this has no effect.
        database.execute("set disabled_compression_methods = 'fsst'")
        # No other published file waits for the disk either.
        database.execute("set fsync_mode = 'none'")
        limit_duckdb(database, settings)
        _cut_tables(database, kept_rows)
        database.begin()
        # A small table takes one core, and the report has the other only at first.
        for mart in sorted(marts, key=lambda each: _bytes([each], folder)):
            source = literal(glob.escape(str(folder / mart.file)))
            if kept := kept_rows.get(mart.name):
                later = f"from read_parquet({source}) where file_row_number >= {kept}"
                database.execute(f"insert into {mart.name} {later}")
                continue
            database.execute(f"create table {mart.name} as from read_parquet({source})")
            comments = [f"comment on table {mart.name} is {literal(mart.description)}"]
            comments += [
                f'comment on column {mart.name}."{name}" is {literal(text)}'
                for name, text in mart.columns.items()
                if text
            ]
            database.execute(";".join(comments))
        database.commit()
        # Closing would do this too, but hides a failure, which leaves the rows in a log file.
        database.execute("checkpoint")


def _cut_tables(database: DuckDBPyConnection, kept_rows: Mapping[str, int]) -> None:
    """Remove all but the first rows of each table, and free their space for the new ones."""
    database.begin()
    for name, kept in kept_rows.items():
        first_to_go = f"select rowid from {name} limit 1 offset {kept}"
        database.execute(
            f"delete from {name} where rowid >= ({first_to_go})" if kept else f"drop table {name}"
        )
    database.commit()
    database.execute("checkpoint")
