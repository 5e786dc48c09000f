"""Lists what a run will read, after checking every header."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.intake.column_map import applies, headers_for
from firmstress.intake.headers import ALL_AMOUNTS, Column, Instruction, match_key, missing_column
from firmstress.intake.layouts import FILES
from firmstress.intake.opening import Origin, input_tables, naming
from firmstress.intake.publishers import LAYOUTS
from firmstress.intake.reading import read_column_map
from firmstress.intake.sources import UNRECOGNISED
from firmstress.warehouse.errors import UserError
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
    }
)


def describe_files(
    session: DuckDBPyConnection, origins: Sequence[Origin], settings: Settings
) -> pa.Table:
    """List the inputs, a row per file, with its fingerprint and the columns that are not ours."""
    further = check_headers(session, origins, settings)
    rows = []
    originals: dict[tuple[str, str], str] = {}
    # A copy usually has the longer name, and the original's should stay in the marts.
    for origin in sorted(origins, key=lambda each: (len(each.source_file), each.source_file)):
        row = origin._asdict()
        if origin.input_name != UNRECOGNISED:
            fingerprint = _fingerprint(session, origin)
            original = originals.setdefault((origin.input_name, fingerprint), origin.source_file)
            row |= {
                "sha256": fingerprint,
                "copy_of": None if original == origin.source_file else original,
                "further_columns": further.get(origin, []),
            }
        rows.append(row)
    return pa.Table.from_pylist(rows, _SCHEMA)


def check_headers(
    session: DuckDBPyConnection, origins: Sequence[Origin], settings: Settings
) -> dict[Origin, list[str]]:
    """Check every file's header, and stop on a missing column.

    Returns each file's further columns, apart from variables.
    """
    instructions = read_column_map(session, origins, settings)
    matched: dict[Origin, dict[str, Column]] = {}
    written: dict[Origin, list[str]] = {}
    for origin in origins:
        # The CVM's downloads have no layout here, and were checked when they were found.
        if origin.input_name in LAYOUTS:
            headers = headers_for(origin, instructions)
            matched[origin], written[origin] = {}, []
            for sheet, table in input_tables(session, origin, headers, settings).items():
                matched[origin] |= headers.match(f"{origin}{sheet}", table.header)
                written[origin] += [*table.header, *matched[origin]]

    for instruction in instructions:
        _refuse_if_unused(instruction, written)
    for input_name, layout in FILES.items():
        own = [origin for origin in matched if origin.input_name == input_name]
        for name in layout.required_once:
            if own and not any(name in matched[origin] for origin in own):
                raise missing_column(str(own[0]), (name,), matched[own[0]])
    return {
        origin: [name for name, column in columns.items() if not column.is_known]
        if origin.input_name in FILES and FILES[origin.input_name].further_columns != "variables"
        else []
        for origin, columns in matched.items()
    }


def _refuse_if_unused(instruction: Instruction, written: dict[Origin, list[str]]) -> None:
    """Stop on a row of the column map that matches no file or no column.

    A misspelled row would leave a column in the wrong unit without a word.
    """
    if not any(origin.input_name == instruction.input_name for origin in written):
        return
    names = {
        match_key(name)
        for origin, header in written.items()
        if applies(instruction, origin)
        for name in header
    }
    if not names:
        raise UserError(
            f"{instruction.where}: no file of {instruction.input_name} is named like "
            f"'{instruction.file}'. Correct the pattern, or remove the row."
        )
    if instruction.your_column != ALL_AMOUNTS and match_key(instruction.your_column) not in names:
        raise UserError(
            f"{instruction.where}: no file of {instruction.input_name} has a column "
            f"'{instruction.your_column}'. Correct the name, or remove the row."
        )


def _fingerprint(session: DuckDBPyConnection, origin: Origin) -> str:
    with naming(origin):
        if origin.is_model:
            # A model's rows have no order, so their hashes are summed.
            total = session.sql(f"select count(*), sum(hash(t)) from {origin.location} as t")
            return hashlib.sha256(str(total.fetchall()).encode()).hexdigest()
        with Path(origin.location).open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
