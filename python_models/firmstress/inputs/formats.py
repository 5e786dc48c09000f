"""Opens a CSV, xlsx or Parquet file as a header and a DuckDB relation of its cells.

Columns are named by position (c0, c1, ...), so a user's header never becomes part of a query.
"""

import codecs
import csv
import glob
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from python_calamine import CalamineError, CalamineWorkbook

from firmstress.errors import UserError


@dataclass(frozen=True)
class RawTable:
    header: list[str]
    cells: DuckDBPyRelation
    # The number that a spreadsheet would show beside the first row of data.
    first_row: int


@contextmanager
def naming_the_file(path: Path) -> Iterator[None]:
    """Turn a reader's failure into a message for the user."""
    try:
        yield
    except (
        duckdb.InvalidInputException,
        duckdb.IOException,
        duckdb.ConversionException,
        CalamineError,
        csv.Error,
        OSError,
    ) as failure:
        # DuckDB follows the cause with advice on its own options, which users cannot set.
        lines = str(failure).split("Possible")[0].splitlines()
        cause = " ".join(line for line in lines if line and not line.startswith("Original Line"))
        raise UserError(
            f"{path} cannot be read: {cause.strip().rstrip('.')}. "
            f"Mend it, or save it again as {_FORMATS[path.suffix.lower()][1]}."
        ) from None


def open_table(session: DuckDBPyConnection, path: Path, input_name: str) -> RawTable:
    with naming_the_file(path):
        return _FORMATS[path.suffix.lower()][0](session, path, input_name)


def _open_csv(session: DuckDBPyConnection, path: Path, _input_name: str) -> RawTable:
    with path.open("rb") as raw:
        if raw.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            raise UserError(f"{path} is in UTF-16. Save it again as CSV in UTF-8.")
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as text:
        header = next(csv.reader(text), [])
    if not header:
        raise UserError(f"{path} has nothing on its first line. Put the column names there.")
    if len(header) == 1 and any(mark in header[0] for mark in ";\t|"):
        raise UserError(
            f"{path} is not separated by commas. Save it again with commas between the "
            "columns and a point for decimals."
        )
    cells = session.read_csv(
        glob.escape(str(path)),
        header=True,
        auto_detect=False,
        sep=",",
        quotechar='"',
        escapechar='"',
        columns={f"c{position}": "varchar" for position in range(len(header))},
        hive_partitioning=False,
    )
    return RawTable(header, cells, first_row=2)


def _open_parquet(session: DuckDBPyConnection, path: Path, _input_name: str) -> RawTable:
    table = session.read_parquet(glob.escape(str(path)), hive_partitioning=False)
    by_position = ", ".join(f"#{at + 1} as c{at}" for at in range(len(table.columns)))
    return RawTable(table.columns, table.project(by_position), first_row=1)


def _open_workbook(session: DuckDBPyConnection, path: Path, input_name: str) -> RawTable:
    with CalamineWorkbook.from_path(path) as workbook:
        sheets = {name: workbook.get_sheet_by_name(name) for name in workbook.sheet_names}
    filled = {name.strip().lower(): sheet for name, sheet in sheets.items() if sheet.height}
    if not filled:
        raise UserError(f"{path} is empty. Put the column names in its first row.")
    if len(filled) > 1 and input_name not in filled:
        raise UserError(
            f"{path} has several sheets ({', '.join(sheets)}). Name the one to read '{input_name}'."
        )
    sheet = filled.get(input_name) or next(iter(filled.values()))
    header, *rows = sheet.to_python()
    cells = pa.table(
        {
            f"c{at}": pa.array([_cell_text(row[at]) for row in rows], pa.string())
            for at in range(len(header))
        }
    )
    header_index = sheet.start[0] if sheet.start else 0
    return RawTable(list(map(_cell_text, header)), session.from_arrow(cells), header_index + 2)


def _cell_text(cell: object) -> str:
    # A workbook stores the identifier 123 as the float 123.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


_FORMATS: dict[str, tuple[Callable[[DuckDBPyConnection, Path, str], RawTable], str]] = {
    ".csv": (_open_csv, "comma-separated text in UTF-8"),
    ".xlsx": (_open_workbook, "an Excel workbook"),
    ".parquet": (_open_parquet, "Parquet"),
}
SUFFIXES = tuple(_FORMATS)
