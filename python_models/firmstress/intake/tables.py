"""A table found in a file or a model, before its cells have a meaning.

Columns are named by position, so a user's header never becomes part of a query.
"""

import uuid
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

# How many of a row's cells are column names that the layout knows.
Recognise = Callable[[Sequence[str]], int]
# Titles and notes may fill this many rows above the header.
HEADER_SEARCH_ROWS = 50
MOST_COLUMNS = 5000
NO_NUMBER = "cast(null as double)"

_NUMERIC_TYPES = {
    "tinyint",
    "smallint",
    "integer",
    "bigint",
    "hugeint",
    "utinyint",
    "usmallint",
    "uinteger",
    "ubigint",
    "double",
    "float",
    "decimal",
}


@dataclass(frozen=True)
class StoredColumn:
    """SQL for one column as stored. `number` is not NULL where the file itself stores a number."""

    text: str
    number: str = NO_NUMBER
    is_all_numbers: bool = False
    date: str | None = None
    # The percent or currency sign that a workbook shows beside the number.
    sign: str | None = None


@dataclass(frozen=True)
class Cells:
    """A table's loaded rows, with the SQL that reads each column."""

    # Also has `source_row`, the number that a spreadsheet would show.
    rows: DuckDBPyRelation
    columns: list[StoredColumn]


@dataclass(frozen=True)
class Table:
    """A table's header, and a function that loads its cells."""

    header: list[str]
    load: Callable[[DuckDBPyConnection], Cells]
    # A workbook's sheet, or a file in an archive.
    sheet: str | None = None
    # The rows above and below the header, either of which may be its other half.
    neighbours: Sequence[Sequence[str]] = ()
    assumed_encoding: str | None = None
    # Its cells need no parsing, so it is cheap to read twice.
    is_typed: bool = False
    # How a table was laid out before it got a row per record, and its header then.
    shape: str | None = None
    first_header: Sequence[str] = ()


def header_row(rows: Sequence[Sequence[str]], recognise: Recognise) -> int:
    """The position of the header: the first row with the most known names, or else most cells."""
    return max(
        range(len(rows)),
        key=lambda at: (recognise(rows[at]), sum(bool(cell.strip()) for cell in rows[at])),
    )


def neighbours_of(rows: Sequence[Sequence[str]], at: int) -> list[Sequence[str]]:
    return [rows[at - 1] if at else [], rows[at + 1] if at + 1 < len(rows) else []]


def typed_table(relation: DuckDBPyRelation) -> Table:
    """The table of a data set or user's model, whose typed columns need not pass as text."""
    columns = []
    for at, stored_type in enumerate(relation.types):
        text = f"cast(c{at} as varchar)"
        if stored_type.id in _NUMERIC_TYPES:
            # Single precision stores 0.1 as 0.100000001, and prints it as 0.1.
            exact = text if stored_type.id == "float" else f"c{at}"
            number = f"nullif(cast({exact} as double), 'nan')"
            # An identifier stored as a float or a decimal must match the same one stored as text.
            text = rf"regexp_replace(nullif({text}, 'nan'), '\.0+$', '')"
            columns.append(StoredColumn(text, number, is_all_numbers=True))
        else:
            columns.append(StoredColumn(text, date=f"c{at}" if stored_type.id == "date" else None))
    by_position = ", ".join(f"#{at + 1} as c{at}" for at in range(len(columns)))
    rows = relation.project(f"{by_position}, row_number() over () as source_row")
    return Table(relation.columns, lambda _: Cells(rows, columns), is_typed=True)


def held(session: DuckDBPyConnection, rows: DuckDBPyRelation) -> DuckDBPyRelation:
    """Copy the rows to a temporary table and return it, so that their file is parsed once."""
    name = f"cells_{uuid.uuid4().hex}"
    session.register(f"{name}_view", rows)
    session.execute(f"create temporary table {name} as from {name}_view")
    session.unregister(f"{name}_view")
    return session.table(name)


def is_true_of_any(rows: DuckDBPyRelation, text: str, test: str) -> bool:
    """Whether `test`, which is SQL about `cell`, holds for any value of the column `text`.

    Each value is tested once, which on a registry is far quicker than testing each row.
    """
    values = rows.project(f"{text} as cell").distinct()
    return bool(values.aggregate(f"bool_or({test})").fetchall()[0][0])


def literal(text: str) -> str:
    """Quote text as an SQL string."""
    return str(duckdb.ConstantExpression(text))


def listed(parts: Iterable[str]) -> str:
    """SQL for a list of expressions."""
    return f"[{', '.join(parts)}]"
