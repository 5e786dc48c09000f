"""Reads Excel and OpenDocument workbooks, as a table per visible sheet."""

import hashlib
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import lru_cache, partial, reduce
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

import pyarrow as pa
from duckdb import DuckDBPyConnection
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from firmstress.intake.cell_formats import ODS_TABLE, signs_in
from firmstress.intake.tables import (
    HEADER_SEARCH_ROWS,
    Cells,
    Recognise,
    StoredColumn,
    Table,
    header_row,
    neighbours_of,
)
from firmstress.warehouse.errors import UserError

# The reader holds a sheet as a dense grid, at about this many bytes a cell, filled or not.
_BYTES_PER_CELL = 32
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")


def workbook_tables(path: Path, where: str, recognise: Recognise, limit_mb: float) -> list[Table]:
    tables = []
    for name, top in first_rows(path, where, limit_mb).items():
        at = header_row(top, recognise)
        tables.append(Table(top[at], partial(_load, path, name, at), name, neighbours_of(top, at)))
    if not tables:
        raise UserError(f"{where} is empty. Put the column names in it, or remove it.")
    return tables


def first_rows(path: Path, where: str, limit_mb: float) -> dict[str, list[list[str]]]:
    """The rows in which a header may be, by visible sheet."""
    with path.open("rb") as content:
        fingerprint = hashlib.file_digest(content, "sha256").digest()
    return _first_rows(path, where, fingerprint, limit_mb)


def sheet_rows(path: Path, name: str) -> Iterator[list[str]]:
    with _opened(path) as workbook:
        rows = workbook.get_sheet_by_name(name).to_python()
    return (list(map(_as_text, row)) for row in rows)


@contextmanager
def _opened(path: Path) -> Iterator[CalamineWorkbook]:
    """Open a workbook, and raise the reader's crashes as its ordinary error."""
    try:
        with CalamineWorkbook.from_path(path) as workbook:
            yield workbook
    except BaseException as failure:
        # A panic in Rust is no Exception, and its class cannot be imported.
        is_panic = type(failure).__name__ == "PanicException"
        if isinstance(failure, OverflowError) or (is_panic and "TimeDelta" in str(failure)):
            raise CalamineError(
                "a cell has the format of a date or time, and a number too large for one"
            ) from None
        if is_panic or isinstance(failure, ValueError):
            raise CalamineError(f"it is damaged ({failure})") from None
        raise


# Seeing a header means parsing the whole workbook, and a build asks for it several times.
@lru_cache(maxsize=256)
def _first_rows(
    path: Path, where: str, _fingerprint: bytes, limit_mb: float
) -> dict[str, list[list[str]]]:
    _refuse_if_too_large(path, where, limit_mb)
    with _opened(path) as workbook:
        tops = {
            sheet.name: workbook.get_sheet_by_name(sheet.name).to_python(nrows=HEADER_SEARCH_ROWS)
            for sheet in workbook.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        }
    return {name: [list(map(_as_text, row)) for row in top] for name, top in tops.items() if top}


def _refuse_if_too_large(path: Path, where: str, limit_mb: float) -> None:
    try:
        expanded = _expanded_size(path, limit_mb * 1e6)
    # A count that is no number, an unknown encoding, or a part with a password.
    except (ValueError, LookupError, RuntimeError) as failure:
        raise CalamineError(f"it is damaged ({failure})") from None
    if expanded > limit_mb * 1e6:
        raise UserError(
            f"{where} expands to {expanded / 1e6:,.0f} MB, above the limit of {limit_mb:g} MB. "
            "Delete any stray cells far from the table, save it as CSV, or raise the "
            "'max_workbook_mb' setting."
        )


def _expanded_size(path: Path, limit: float) -> int:
    # The old format is not compressed, and a sheet has at most 256 columns.
    if path.suffix.lower() == ".xls":
        return path.stat().st_size
    with zipfile.ZipFile(path) as archive:
        expanded, cells = sum(member.file_size for member in archive.infolist()), 0
        for member in archive.infolist() if expanded <= limit else ():
            with archive.open(member) as content:
                is_ods = member.filename == "content.xml"
                cells += _ods_grid_size(content) if is_ods else _grid_size(content)
    return max(expanded, cells * _BYTES_PER_CELL)


def _ods_grid_size(content: IO[bytes]) -> int:
    """As `_grid_size`, for a format in which one cell may stand for millions."""
    total = row = last_row = last_column = 0
    for _, element in ElementTree.iterparse(content):
        if element.tag == f"{ODS_TABLE}table-row":
            row += int(element.get(f"{ODS_TABLE}number-rows-repeated", 1))
            column = 0
            for cell in element:
                column += int(cell.get(f"{ODS_TABLE}number-columns-repeated", 1))
                if len(cell) or any(name.endswith("value-type") for name in cell.attrib):
                    last_row, last_column = row, max(last_column, column)
            element.clear()
        elif element.tag == f"{ODS_TABLE}table":
            total += last_row * last_column
            row = last_row = last_column = 0
    return total


def _grid_size(content: IO[bytes]) -> int:
    """Rows times columns up to the furthest filled cell, whatever size the sheet declares."""
    last_row, letters, carried = 0, set(), b""
    for chunk in iter(partial(content.read, 1 << 22), b""):
        if found := _FILLED_CELL.findall(carried + chunk):
            columns, rows = zip(*found, strict=True)
            letters |= set(columns)
            last_row = max(last_row, *map(int, set(rows)))
        carried = chunk[-1000:]
    numbers = [reduce(lambda n, letter: 26 * n + letter - 64, name.upper(), 0) for name in letters]
    return last_row * max(numbers, default=0)


def _load(path: Path, name: str, header_at: int, session: DuckDBPyConnection) -> Cells:
    with _opened(path) as workbook:
        sheet = workbook.get_sheet_by_name(name)
        rows = sheet.to_python()[header_at + 1 :]
    top, left = sheet.start or (0, 0)
    first_row = top + header_at + 2
    signs = signs_in(path, name)
    signed = {column - left for _, column in signs}
    arrays = {"source_row": pa.array(range(first_row, first_row + len(rows)), pa.int64())}
    for at in range(sheet.width):
        cells = [row[at] for row in rows]
        arrays[f"c{at}"] = pa.array(map(_as_text, cells), pa.string())
        arrays[f"n{at}"] = pa.array(
            [float(cell) if type(cell) in (int, float) else None for cell in cells],  # type: ignore[arg-type]
            pa.float64(),
        )
        if at in signed:
            shown = [signs.get((first_row - 1 + row, left + at)) for row in range(len(rows))]
            arrays[f"s{at}"] = pa.array(shown, pa.string())
    columns = [
        StoredColumn(f"c{at}", f"n{at}", sign=f"s{at}" if at in signed else None)
        for at in range(sheet.width)
    ]
    return Cells(session.from_arrow(pa.table(arrays)), columns)


def _as_text(cell: Any) -> str:
    if isinstance(cell, date):
        return cell.isoformat()[:10]
    # A workbook stores the identifier 123 as the float 123.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
