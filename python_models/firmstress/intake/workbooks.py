"""Reads Excel workbooks, as a table per visible sheet."""

import hashlib
import re
import zipfile
from datetime import date
from functools import lru_cache, partial, reduce
from pathlib import Path
from typing import IO, Any

import pyarrow as pa
from duckdb import DuckDBPyConnection
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from firmstress.intake.tables import (
    HEADER_SEARCH_ROWS,
    Cells,
    Recognise,
    StoredColumn,
    Table,
    header_row,
)
from firmstress.warehouse.errors import UserError

# The reader holds a sheet as a dense grid, at about this many bytes a cell, filled or not.
_BYTES_PER_CELL = 32
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")


def workbook_tables(path: Path, recognise: Recognise, limit_mb: float) -> list[Table]:
    with path.open("rb") as content:
        fingerprint = hashlib.file_digest(content, "sha256").digest()
    tables = []
    for name, top in _first_rows(path, fingerprint, limit_mb).items():
        at = header_row(top, recognise)
        tables.append(Table(top[at], partial(_load, path, name, at), name))
    if not tables:
        raise UserError(f"{path} is empty. Put the column names in it, or remove it.")
    return tables


# Seeing a header means parsing the whole workbook, and a build asks for it several times.
@lru_cache(maxsize=256)
def _first_rows(path: Path, _fingerprint: bytes, limit_mb: float) -> dict[str, list[list[str]]]:
    _refuse_if_too_large(path, limit_mb)
    with CalamineWorkbook.from_path(path) as workbook:
        tops = {
            sheet.name: workbook.get_sheet_by_name(sheet.name).to_python(nrows=HEADER_SEARCH_ROWS)
            for sheet in workbook.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        }
    return {name: [list(map(_as_text, row)) for row in top] for name, top in tops.items() if top}


def _refuse_if_too_large(path: Path, limit_mb: float) -> None:
    with zipfile.ZipFile(path) as archive:
        expanded = sum(member.file_size for member in archive.infolist())
        if expanded <= limit_mb * 1e6:
            cells = 0
            for member in archive.infolist():
                with archive.open(member) as content:
                    cells += _grid_size(content)
            expanded = max(expanded, cells * _BYTES_PER_CELL)
    if expanded > limit_mb * 1e6:
        raise UserError(
            f"{path} expands to {expanded / 1e6:,.0f} MB, above the limit of {limit_mb:g} MB. "
            "Delete any stray cells far from the table, save it as CSV, or raise the "
            "'max_workbook_mb' setting."
        )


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
    with CalamineWorkbook.from_path(path) as workbook:
        sheet = workbook.get_sheet_by_name(name)
    rows = sheet.to_python()[header_at + 1 :]
    first_row = (sheet.start[0] if sheet.start else 0) + header_at + 2
    arrays = {"source_row": pa.array(range(first_row, first_row + len(rows)), pa.int64())}
    for at in range(sheet.width):
        cells = [row[at] for row in rows]
        arrays[f"c{at}"] = pa.array(map(_as_text, cells), pa.string())
        arrays[f"n{at}"] = pa.array(
            [float(cell) if type(cell) in (int, float) else None for cell in cells],  # type: ignore[arg-type]
            pa.float64(),
        )
    columns = [StoredColumn(f"c{at}", f"n{at}") for at in range(sheet.width)]
    return Cells(session.from_arrow(pa.table(arrays)), columns)


def _as_text(cell: Any) -> str:
    if isinstance(cell, date):
        return cell.isoformat()[:10]
    # A workbook stores the identifier 123 as the float 123.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
