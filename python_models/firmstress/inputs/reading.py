"""Reads every file of one input into a single typed relation."""

from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.errors import UserError
from firmstress.inputs.cells import EXPECTED, Conversion, convert
from firmstress.inputs.formats import naming_the_file, open_table
from firmstress.inputs.headers import match_header
from firmstress.inputs.layouts import LAYOUTS, Kind, Layout


def read_input(
    session: DuckDBPyConnection, source_files: DuckDBPyRelation, input_name: str
) -> DuckDBPyRelation:
    """The rows of `input_name` with their file and row number. Empty when it has no files."""
    listed = source_files.select("input_name", "path", "source_file").order("path").fetchall()
    parts = [
        read_file(session, Path(path), input_name, source_file)
        for name, path, source_file in listed
        if name == input_name
    ]
    return _union(parts) if parts else _empty(session, LAYOUTS[input_name])


def read_file(
    session: DuckDBPyConnection, path: Path, input_name: str, source_file: str
) -> DuckDBPyRelation:
    layout = LAYOUTS[input_name]
    table = open_table(session, path, input_name)
    positions = match_header(path, table.header, layout)
    kinds = {
        name: layout.columns.get(name, Kind.NUMBER)
        for name in positions
        if name in layout.columns or layout.has_variables
    }
    conversions = {
        name: convert(f"c{positions[name]}", table.cells.types[positions[name]].id, kind)
        for name, kind in kinds.items()
    }
    numbered = table.cells.project(f"*, row_number() over () + {table.first_row - 1} as source_row")

    with naming_the_file(path):
        unreadable = _first_unreadable(numbered, conversions, kinds, positions)
    if unreadable:
        name, row, cell = unreadable
        raise UserError(
            f"{path}, row {row}, column '{table.header[positions[name]]}': {cell!r} is not "
            f"{EXPECTED[kinds[name]]}. Correct it, or leave the cell empty if it is unknown."
        )

    fixed = [
        f"cast({conversions[name].value if name in conversions else 'null'} as {kind.value})"
        f' as "{name}"'
        for name, kind in layout.columns.items()
    ]
    origin = [f"{_literal(source_file)} as source_file", "source_row"]
    rows = numbered.filter(" or ".join(each.is_present for each in conversions.values()))
    if not layout.has_variables:
        return rows.project(", ".join(fixed + origin))

    variables = [name for name in kinds if name not in layout.columns]
    if not variables:
        raise UserError(f"{path} has no variables. Add a column such as 'gdp_growth'.")
    unpivoted = [
        f"unnest([{', '.join(map(_literal, variables))}]) as variable",
        f"unnest([{', '.join(conversions[name].value for name in variables)}]) as value",
    ]
    return rows.project(", ".join(fixed + unpivoted + origin))


def _first_unreadable(
    numbered: DuckDBPyRelation,
    conversions: dict[str, Conversion],
    kinds: dict[str, Kind],
    positions: dict[str, int],
) -> tuple[str, int, str] | None:
    # Text cannot be unreadable, but is scanned too so that a bad encoding fails here.
    names = list(kinds)
    first_bad_rows = numbered.aggregate(
        ", ".join(
            f"min(if({conversions[name].is_present} and {conversions[name].value} is null,"
            " source_row, null))"
            for name in names
        )
    ).fetchall()[0]
    bad = [(row, name) for row, name in zip(first_bad_rows, names, strict=True) if row is not None]
    if not bad:
        return None
    row, name = min(bad)
    cell = numbered.filter(f"source_row = {row}").project(f"cast(c{positions[name]} as varchar)")
    return name, row, cell.fetchall()[0][0]


def _empty(session: DuckDBPyConnection, layout: Layout) -> DuckDBPyRelation:
    types = {name: kind.value for name, kind in layout.columns.items()}
    if layout.has_variables:
        types |= {"variable": "varchar", "value": "double"}
    types |= {"source_file": "varchar", "source_row": "bigint"}
    columns = ", ".join(f'cast(null as {sql_type}) as "{name}"' for name, sql_type in types.items())
    return session.sql(f"select {columns} where false")


def _union(parts: list[DuckDBPyRelation]) -> DuckDBPyRelation:
    # Halving keeps a folder of monthly files within DuckDB's limit on query depth.
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) // 2
    return _union(parts[:middle]).union(_union(parts[middle:]))


def _literal(text: str) -> str:
    return str(duckdb.ConstantExpression(text))
