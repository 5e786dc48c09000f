"""Reads delimited text in any usual encoding: the first lines in Python, the rest in DuckDB."""

import codecs
import csv
import io
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TextIO

from duckdb import DuckDBPyConnection

from firmstress.intake.tables import (
    HEADER_SEARCH_ROWS,
    Cells,
    Recognise,
    StoredColumn,
    Table,
    header_row,
    held,
    literal,
)
from firmstress.warehouse.errors import UserError

_DELIMITERS = (",", ";", "\t", "|")
_CHUNK = 1 << 22
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Stands in for a blank line, which DuckDB would skip without counting it. As a control
# character, it is later trimmed away.
_BLANK = "\x1f"


@dataclass(frozen=True)
class _Dialect:
    encoding: str
    delimiter: str
    header: list[str]
    header_row: int


def text_table(path: Path, recognise: Recognise, fallback_encoding: str | None) -> Table:
    encoding = _encoding(path, fallback_encoding)
    with path.open(encoding=encoding, errors="replace") as text:
        start = text.read(1 << 20)
    if not start.strip():
        raise UserError(f"{path} is empty. Put the column names in it, or remove it.")

    candidates = []
    for delimiter in _DELIMITERS:
        rows = list(islice(_rows(io.StringIO(start), delimiter), HEADER_SEARCH_ROWS)) or [[]]
        at = header_row(rows, recognise)
        candidates.append(_Dialect(encoding, delimiter, rows[at], at + 1))
    dialect = max(candidates, key=lambda each: (recognise(each.header), len(each.header)))
    return Table(dialect.header, partial(_load, path, dialect))


def _rows(text: TextIO, delimiter: str) -> Iterator[list[str]]:
    try:
        yield from csv.reader(iter(text.readline, ""), delimiter=delimiter, skipinitialspace=True)
    except csv.Error:
        # Under the wrong delimiter a quote may never close.
        return


def _encoding(path: Path, fallback: str | None) -> str:
    with path.open("rb") as raw:
        start = raw.read(_CHUNK)
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    for zeros, encoding in ((start[1:200:2], "utf-16-le"), (start[0:200:2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding

    has_accents = has_invalid_bytes = False
    with path.open(encoding="utf-8", errors="surrogateescape") as text:
        for chunk in iter(partial(text.read, _CHUNK), ""):
            if not chunk.isascii():
                has_invalid_bytes |= bool(re.search("[\udc80-\udcff]", chunk))
                has_accents |= bool(re.search("[^\x00-\x7f\udc80-\udcff]", chunk))
    if not has_invalid_bytes:
        return "utf-8"
    if has_accents and fallback is None:
        raise UserError(
            f"{path} is only partly valid UTF-8. Save it again as UTF-8, or name its code page "
            "in the 'encoding' setting, such as cp1252."
        )
    return fallback or "cp1252"


def _load(path: Path, dialect: _Dialect, session: DuckDBPyConnection) -> Cells:
    width = len(dialect.header)
    blank_row = _BLANK + dialect.delimiter * (width - 1)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "rows.csv")
        _write_plain_copy(path, dialect, blank_row, copy)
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
        cells = ", ".join(
            f"replace(c{at}, {literal(blank_row)}, '') as c{at}" for at in range(width)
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
        try:
            for _ in islice(_rows(text, dialect.delimiter), dialect.header_row):
                plain.write(blank_row + "\n")
            while chunk := text.read(_CHUNK) + text.readline():
                lines = "\n" + chunk.removesuffix("\n").rstrip("\x1a") + "\n"
                plain.write(re.sub(r"\n *(?=\n)", "\n" + blank_row, lines)[1:])
        except UnicodeError:
            raise UserError(
                f"{path} is not valid {dialect.encoding}. Save it again as UTF-8, or name its "
                "code page in the 'encoding' setting."
            ) from None
