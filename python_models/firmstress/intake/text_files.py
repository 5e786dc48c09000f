"""Reads delimited text in any usual encoding: the first lines in Python, the rest in DuckDB."""

import csv
import io
import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

from duckdb import DuckDBPyConnection

from firmstress.intake.code_pages import CHUNK, encoding_of
from firmstress.intake.tables import (
    HEADER_SEARCH_ROWS,
    Cells,
    Recognise,
    StoredColumn,
    Table,
    header_row,
    held,
    literal,
    neighbours_of,
)
from firmstress.warehouse.errors import UserError

_DELIMITERS = (",", ";", "\t", "|")
# Stands in for a blank line, which DuckDB would skip without counting it. As a control
# character, it is later trimmed away.
_BLANK = "\x1f"


@dataclass(frozen=True)
class _Dialect:
    encoding: str
    delimiter: str
    header: list[str]
    header_row: int
    neighbours: Sequence[Sequence[str]]


def text_table(path: Path, where: str, recognise: Recognise, code_page: str | None) -> Table:
    encoding, is_assumed = encoding_of(path, where, code_page)
    try:
        with path.open(encoding=encoding, errors="replace") as text:
            start = text.read(1 << 20)
    # UTF-16 and UTF-32 refuse a file without a byte-order mark, whatever `errors` says.
    except UnicodeError:
        raise _not_in(encoding, where) from None
    if not start.strip():
        raise UserError(f"{where} is empty. Put the column names in it, or remove it.")

    candidates = []
    for delimiter in _DELIMITERS:
        rows = list(islice(_rows(io.StringIO(start), delimiter), HEADER_SEARCH_ROWS)) or [[]]
        at = header_row(rows, recognise)
        candidates.append(_Dialect(encoding, delimiter, rows[at], at + 1, neighbours_of(rows, at)))
    dialect = max(candidates, key=lambda each: (recognise(each.header), len(each.header)))
    return Table(
        dialect.header,
        partial(_load, path, where, dialect),
        neighbours=dialect.neighbours,
        assumed_encoding=encoding if is_assumed else None,
    )


def _not_in(encoding: str, where: str) -> UserError:
    return UserError(
        f"{where} is not valid {encoding}. Save it again as UTF-8, or name its code page in the "
        "'encoding' setting."
    )


def _rows(text: TextIO, delimiter: str) -> Iterator[list[str]]:
    try:
        yield from csv.reader(iter(text.readline, ""), delimiter=delimiter, skipinitialspace=True)
    except csv.Error:
        # Under the wrong delimiter a quote may never close.
        return


def _load(path: Path, where: str, dialect: _Dialect, session: DuckDBPyConnection) -> Cells:
    width = len(dialect.header)
    blank_row = _BLANK + dialect.delimiter * (width - 1)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "rows.csv")
        try:
            _write_plain_copy(path, dialect, blank_row, copy)
        except UnicodeError:
            raise _not_in(dialect.encoding, where) from None
        rows = session.read_csv(
            str(copy),
            header=False,
            auto_detect=False,
            sep=dialect.delimiter,
            quotechar='"',
            escapechar='"',
            columns={f"c{at}": "varchar" for at in range(width)},
            hive_partitioning=False,
        )
        filler = literal(f"{_BLANK}([{dialect.delimiter}]*)")
        cells = ", ".join(
            f"if(contains(c{at}, '{_BLANK}'), regexp_replace(c{at}, {filler}, '', 'g'), c{at}) "
            f"as c{at}"
            for at in range(width)
        )
        rows = held(session, rows.project(f"{cells}, row_number() over () as source_row"))
    return Cells(
        rows.filter(f"source_row > {dialect.header_row}"),
        [StoredColumn(f"c{at}") for at in range(width)],
    )


def _write_plain_copy(path: Path, dialect: _Dialect, blank_row: str, copy: Path) -> None:
    """Copy a file as UTF-8 with one kind of line end, and every row in its original place."""
    with (
        path.open(encoding=dialect.encoding) as text,
        copy.open("w", encoding="utf-8", newline="") as plain,
    ):
        for _ in islice(_rows(text, dialect.delimiter), dialect.header_row):
            plain.write(blank_row + "\n")
        while chunk := text.read(CHUNK) + text.readline():
            lines = "\n" + chunk.removesuffix("\n").rstrip("\x1a") + "\n"
            plain.write(re.sub(r"\n *(?=\n)", "\n" + blank_row, lines)[1:])
