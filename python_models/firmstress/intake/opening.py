"""Finds the tables that a file or a user's model holds for one input."""

import glob
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import duckdb
from duckdb import DuckDBPyConnection
from python_calamine import CalamineError

from firmstress.intake.headers import Headers
from firmstress.intake.tables import Recognise, Table, typed_table
from firmstress.intake.text_files import text_table
from firmstress.intake.workbooks import workbook_tables
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name
from firmstress.warehouse.settings import Settings

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".parquet")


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
    except (
        duckdb.InvalidInputException,
        duckdb.IOException,
        duckdb.ConversionException,
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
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
    cause = failure.splitlines()[0].rstrip(".")
    return f"{origin} cannot be read: {cause}. Save it again in the format that its name says."


def all_tables(
    session: DuckDBPyConnection, origin: Origin, recognise: Recognise, settings: Settings
) -> list[Table]:
    with naming(origin):
        if origin.is_model:
            return [typed_table(session.sql(f"from {origin.location}"))]
        path = Path(origin.location)
        if (size := path.stat().st_size) > settings.max_file_mb * 1e6:
            raise UserError(
                f"{path} is {size / 1e6:,.0f} MB, above the limit of {settings.max_file_mb:g} MB. "
                "Split it into a folder of files, or raise the 'max_file_mb' setting."
            )
        match path.suffix.lower():
            case ".xlsx":
                return workbook_tables(path, recognise, settings.max_workbook_mb)
            case ".parquet":
                escaped = glob.escape(str(path))
                return [typed_table(session.read_parquet(escaped, hive_partitioning=False))]
            case _:
                return [text_table(path, recognise, settings.encoding)]


def input_tables(
    session: DuckDBPyConnection, origin: Origin, headers: Headers, settings: Settings
) -> dict[str, Table]:
    """The tables in a file or model that hold its input.

    Each is keyed by what to add to the file's name: nothing, or the sheet when several are read.
    """
    tables = all_tables(session, origin, headers.recognise, settings)
    if headers.layout.headers:
        chosen = [table for table in tables if headers.fits(table.header)]
    else:
        chosen = [table for table in tables if plain_name(table.sheet or "") == origin.input_name]
        # Sheets of notes have no column names. Any other must be whole, or rows would be lost.
        enough = min(2, len(headers.layout.required))
        chosen = chosen or [table for table in tables if headers.recognise(table.header) >= enough]
    if len(chosen) > 1:
        return {f" [{table.sheet}]": table for table in chosen}
    return {"": (chosen or tables)[0]}
