"""Lists what a run will read, after checking every header."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.intake.column_map import SERIES_FORMATS, applies, headers_for
from firmstress.intake.finding import UNRECOGNISED
from firmstress.intake.headers import ALL_AMOUNTS, Column, Instruction, missing_column
from firmstress.intake.layouts import DENOMINATIONS, FILES
from firmstress.intake.macro_downloads import Downloads
from firmstress.intake.notices import NOTICE, Log
from firmstress.intake.opening import Origin, input_tables, naming
from firmstress.intake.publishers import LAYOUTS
from firmstress.intake.reading import Reader
from firmstress.intake.sources import why_unread
from firmstress.intake.synonyms import usual_meaning
from firmstress.intake.tables import Table
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import match_key
from firmstress.warehouse.settings import Settings

_SCHEMA = pa.schema(
    {
        "input_name": pa.string(),
        "location": pa.string(),
        "source_file": pa.string(),
        "is_model": pa.bool_(),
        "sha256": pa.string(),
        "copy_of": pa.string(),
        "further_columns": pa.list_(pa.string()),
        "notices": pa.list_(NOTICE),
    }
)


class Matched(NamedTuple):
    """A table of a file, with the columns that its header has."""

    origin: Origin
    # What marts add to the file's name.
    sheet: str
    table: Table
    columns: dict[str, Column]


def describe_files(
    session: DuckDBPyConnection, origins: Sequence[Origin], settings: Settings
) -> pa.Table:
    """List the inputs, a row per file, or stop on the faults of their headers."""
    log = Log()
    matched = match_headers(session, origins, settings, log)
    log.stop_on_problems()
    return file_list(session, origins, matched, log)


def file_list(
    session: DuckDBPyConnection, origins: Sequence[Origin], matched: Sequence[Matched], log: Log
) -> pa.Table:
    """A row per file, with its fingerprint and the columns that are not ours.

    The first row also has the notices about all.
    """
    further: dict[Origin, list[str]] = {}
    for each in matched:
        layout = FILES.get(each.origin.input_name)
        if layout and layout.further_columns != "variables":
            further.setdefault(each.origin, []).extend(
                name
                for name, column in each.columns.items()
                if not column.is_known
                and usual_meaning(each.origin.input_name, name) not in DENOMINATIONS
            )
    rows: list[dict[str, Any]] = []
    originals: dict[tuple[str, str], str] = {}
    # A copy usually has the longer name, and the original's should stay in the marts.
    for origin in sorted(origins, key=lambda each: (len(each.source_file), each.source_file)):
        row: dict[str, Any] = origin._asdict() | {
            "notices": [] if rows else [n._asdict() for n in log.notices]
        }
        if origin.input_name != UNRECOGNISED:
            content = fingerprint(session, origin)
            original = originals.setdefault((origin.input_name, content), origin.source_file)
            row |= {
                "sha256": content,
                "copy_of": None if original == origin.source_file else original,
                "further_columns": list(dict.fromkeys(further.get(origin, []))),
            }
        rows.append(row)
    return pa.Table.from_pylist(rows, _SCHEMA)


def match_headers(
    session: DuckDBPyConnection, origins: Sequence[Origin], settings: Settings, log: Log
) -> list[Matched]:
    """Match every file's header to its input, and refuse those that lack a column."""
    instructions = Reader(session, origins, settings, log).instructions()
    matched: list[Matched] = []
    unopened = set()
    for origin in origins:
        if origin.input_name == UNRECOGNISED and (reason := why_unread(origin)):
            log.warn("files", f"{origin.source_file} is not read. {reason}")
        # Downloads with a reader of their own have no layout, and were checked when found.
        elif origin.input_name in LAYOUTS:
            try:
                matched += _match(session, origin, instructions, settings, log)
            except UserError as problem:
                log.refuse(problem)
                unopened.add(origin.input_name)

    downloads = Downloads(session, origins, instructions, settings, log)
    for instruction in instructions:
        if instruction.input_name not in unopened and instruction not in downloads.followed:
            _refuse_if_unused(instruction, matched, downloads.origins, log)
    for input_name, layout in FILES.items():
        own = [each for each in matched if each.origin.input_name == input_name]
        for name in layout.required_once if own and input_name not in unopened else ():
            if not any(name in each.columns for each in own):
                log.refuse(
                    missing_column(f"{own[0].origin}{own[0].sheet}", (name,), own[0].columns)
                )
    if log.problems:
        for each in matched:
            if each.table.assumed_encoding and not "".join(each.table.header).isascii():
                log.refuse(_encoding_assumed(str(each.origin), each.table))
    return matched


def _match(
    session: DuckDBPyConnection,
    origin: Origin,
    instructions: Sequence[Instruction],
    settings: Settings,
    log: Log,
) -> list[Matched]:
    headers = headers_for(origin, instructions)
    tables, passed_over = input_tables(session, origin, headers, settings)
    for sheet, table in tables.items():
        name = origin.source_file + sheet
        if table.shape:
            log.note("layouts", f"{name} is read as having {table.shape}.")
        if table.assumed_encoding:
            log.warn("files", _encoding_assumed(name, table))
    if passed_over and origin.input_name in FILES:
        names = ", ".join(passed_over)
        say = log.warn if origin.location.lower().endswith(".zip") else log.note
        say(
            "files", f"In {origin.source_file}, these are not read as {origin.input_name}: {names}."
        )
    return [
        Matched(origin, sheet, table, headers.match(f"{origin}{sheet}", table.header, log))
        for sheet, table in tables.items()
    ]


def _encoding_assumed(where: str, table: Table) -> str:
    code_page = str(table.assumed_encoding)
    name = f"Windows-{code_page[2:]}" if code_page.startswith("cp125") else code_page
    return (
        f"{where} is not UTF-8, and is read as {name}. Set 'encoding' to {code_page} to confirm "
        "that, or to its true code page if names look wrong."
    )


def _refuse_if_unused(
    instruction: Instruction, matched: Sequence[Matched], downloads: Sequence[Origin], log: Log
) -> None:
    """Refuse a row of the column map that matches no file or no column.

    A misspelled row would leave a column in the wrong unit without a word.
    """
    files = [each.origin for each in matched] + [d._replace(input_name="macro") for d in downloads]
    if not any(origin.input_name == instruction.input_name for origin in files):
        return
    names = {
        match_key(name)
        for each in matched
        if applies(instruction, each.origin)
        for name in (*each.table.header, *each.table.first_header, *each.columns)
    }
    if not any(applies(instruction, origin) for origin in files):
        log.refuse(
            f"{instruction.where}: no file of {instruction.input_name} is named like "
            f"'{instruction.file}'. Correct the pattern, or remove the row."
        )
    elif instruction.your_column != ALL_AMOUNTS and match_key(instruction.your_column) not in names:
        log.refuse(
            f"{instruction.where}: no file of {instruction.input_name} has a column "
            f"'{instruction.your_column}'. Correct the name, or remove the row."
        )
    elif instruction.format in SERIES_FORMATS:
        log.refuse(
            f"{instruction.where}: the format '{instruction.format}' is for a series of a "
            "publisher's download. Convert the column in your own file, and remove the format."
        )


def fingerprint(session: DuckDBPyConnection, origin: Origin) -> str:
    """The SHA-256 of an input's content."""
    with naming(origin):
        if origin.is_model:
            # A model's rows have no order, so their hashes are summed.
            total = session.sql(f"select count(*), sum(hash(t)) from {origin.location} as t")
            return hashlib.sha256(str(total.fetchall()).encode()).hexdigest()
        with Path(origin.location).open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
