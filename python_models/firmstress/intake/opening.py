"""Finds the tables that a file or a user's model holds for one input."""

import glob
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath, PurePosixPath
from typing import NamedTuple
from xml.etree.ElementTree import ParseError

import duckdb
from duckdb import DuckDBPyConnection
from python_calamine import CalamineError

from firmstress.intake.archives import unpacked
from firmstress.intake.headers import Headers
from firmstress.intake.shapes import Shapes
from firmstress.intake.tables import MOST_COLUMNS, Cells, Recognise, Table, typed_table
from firmstress.intake.text_files import text_table
from firmstress.intake.workbooks import workbook_tables
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name
from firmstress.warehouse.settings import Settings

STATISTICAL = (".dta", ".sas7bdat")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_ARCHIVES = (".gz", ".zip")
SUFFIXES = (".csv", ".tsv", ".txt", ".parquet", *_WORKBOOKS, *STATISTICAL, *_ARCHIVES)


class Origin(NamedTuple):
    """A file, or a user's model, that holds rows of one input."""

    input_name: str
    # A file's path, or a model's relation.
    location: str
    # The path within the data folder, or the model's name: how marts refer to it.
    source_file: str
    is_model: bool = False

    def __str__(self) -> str:
        return f"Model {self.source_file}" if self.is_model else self.location


@contextmanager
def naming(origin: Origin) -> Iterator[None]:
    """Turn a reader's failure into a message for the user."""
    try:
        yield
    # Windows refuses a file that another program holds.
    except PermissionError:
        raise UserError(
            f"{origin} cannot be opened. Close it in other programs, or ask for the right to "
            "read it."
        ) from None
    except (
        duckdb.InvalidInputException,
        duckdb.IOException,
        duckdb.ConversionException,
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        ParseError,
        EOFError,
        NotImplementedError,
        OSError,
    ) as failure:
        raise UserError(_explain(origin, str(failure))) from None


def _explain(origin: Origin, failure: str) -> str:
    row = re.search(r"CSV Error on Line: (\d+)", failure)
    widths = re.search(r"Expected Number of Columns: (\d+) Found: (\d+)", failure)
    if row and widths:
        comparison = "more" if int(widths[2]) > int(widths[1]) else "fewer"
        return (
            f"{origin}, row {row[1]}, has {comparison} cells than the header's {widths[1]}. "
            "Complete or remove the row, and quote any cell that contains the delimiter."
        )
    if row and "quote" in failure.split("Possible")[0]:
        return f"{origin}, row {row[1]}, has a stray quote. Close it, or double it inside a cell."
    cause = failure.partition("\n")[0].rstrip(".") or "it is cut short"
    return f"{origin} cannot be read: {cause}. Save it again in the format that its name says."


def all_tables(
    session: DuckDBPyConnection, origin: Origin, recognise: Recognise, settings: Settings
) -> list[Table]:
    with naming(origin):
        if origin.is_model:
            tables = [typed_table(session.sql(f"from {origin.location}"))]
        else:
            tables = _in_file(session, Path(origin.location), str(origin), recognise, settings)
    if (widest := max(len(table.header) for table in tables)) > MOST_COLUMNS:
        raise UserError(
            f"{origin} has {widest:,} columns, above the limit of {MOST_COLUMNS:,}. "
            "Export only the columns that you need."
        )
    return tables


def _in_file(
    session: DuckDBPyConnection, path: Path, where: str, recognise: Recognise, settings: Settings
) -> list[Table]:
    if (size := path.stat().st_size) > settings.max_file_mb * 1e6:
        raise UserError(
            f"{where} is {size / 1e6:,.0f} MB, above the limit of {settings.max_file_mb:g} MB. "
            "Split it into a folder of files, or raise the 'max_file_mb' setting."
        )
    suffix = path.suffix.lower()
    if suffix in _WORKBOOKS:
        return workbook_tables(path, where, recognise, settings.max_workbook_mb)
    if suffix in STATISTICAL:
        # It needs pandas, which is slow to import.
        from firmstress.intake.statistical_files import statistical_table

        return [statistical_table(session, path, where, settings.encoding)]
    if suffix == ".parquet":
        return [typed_table(session.read_parquet(glob.escape(str(path)), hive_partitioning=False))]
    if suffix not in _ARCHIVES:
        return [text_table(path, where, recognise, settings.encoding)]

    tables = []
    for name, member in unpacked(path, settings.max_file_mb).items():
        if member.suffix in SUFFIXES and member.suffix not in _ARCHIVES:
            for table in _in_file(session, member, f"{where} [{name}]", recognise, settings):
                tables.append(replace(table, sheet=", ".join(filter(None, [name, table.sheet]))))
        else:
            tables.append(Table([], _no_cells, name))
    if not any(table.header for table in tables):
        raise UserError(f"{where} holds no table. Put a CSV file in it, or remove it.")
    return tables


def _no_cells(session: DuckDBPyConnection) -> Cells:
    return Cells(session.sql("select 1 as source_row where false"), [])


class Found(NamedTuple):
    """The tables that hold an input, and the names of the sheets that do not."""

    # By what to add to the file's name: nothing, or the sheet when several are read.
    tables: dict[str, Table]
    passed_over: list[str]


def input_tables(
    session: DuckDBPyConnection, origin: Origin, headers: Headers, settings: Settings
) -> Found:
    """The tables in a file or model that hold its input, each with a row per record."""
    tables = all_tables(session, origin, headers.recognise, settings)
    chosen = _chosen(tables, origin, headers)
    shapes = Shapes(session, origin.input_name, headers)
    with naming(origin):
        if not all(map(shapes.is_plain, chosen)):
            # Other shapes have other headers, which may be in other rows.
            loose = all_tables(session, origin, shapes.recognise, settings)
            is_one_of_many = len(tables) > 1 or "/" in origin.source_file
            for at, table in enumerate(tables):
                if not shapes.is_plain(table):
                    table = table if headers.fits(table.header) else loose[at]
                    name = _name_of(table, origin, is_alone=len(tables) == 1)
                    tables[at] = shapes.reshaped(table, name, is_one_of_many)
        if origin.input_name == "macro":
            tables = list(map(shapes.dated, tables))
    chosen = _chosen(tables, origin, headers)
    return Found(
        {f" [{table.sheet}]" if len(chosen) > 1 else "": table for table in chosen},
        [str(table.sheet) for table in tables if not any(table is each for each in chosen)],
    )


def _chosen(tables: list[Table], origin: Origin, headers: Headers) -> list[Table]:
    if headers.layout.headers:
        chosen = [table for table in tables if headers.fits(table.header)]
    else:
        chosen = [table for table in tables if plain_name(table.sheet or "") == origin.input_name]
        # Sheets of notes have no column names. Any other must be whole, or rows would be lost.
        enough = min(2, len(headers.layout.required))
        chosen = chosen or [table for table in tables if headers.recognise(table.header) >= enough]
    return chosen or [max(tables, key=lambda table: len(table.header))]


def _name_of(table: Table, origin: Origin, is_alone: bool) -> str:
    """The name that tells a table from its fellows: its sheet's, or else its file's."""
    if table.sheet and not (is_alone and "/" in origin.source_file):
        return stem_of(PurePosixPath(table.sheet)) if "." in table.sheet else table.sheet
    return stem_of(PurePosixPath(origin.source_file))


def stem_of(path: PurePath) -> str:
    """A file's name without the suffixes of its format, such as .csv.gz."""
    while path.suffix.lower() in SUFFIXES:
        path = path.with_suffix("")
    return path.name
