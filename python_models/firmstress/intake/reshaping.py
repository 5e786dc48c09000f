"""Moves a table's cells between rows and columns, before they have a meaning."""

from collections.abc import Mapping, Sequence

from duckdb import DuckDBPyConnection

from firmstress.intake.tables import Cells, StoredColumn, Table, held, listed, literal
from firmstress.intake.text import tidy

_NO_CELL = "cast(null as struct(text varchar, number double, sign varchar))"


def distinct(cells: Cells, at: int) -> list[str]:
    """A column's different texts, in the order in which they first come."""
    texts = cells.rows.project(f"{tidy(cells.columns[at].text)} as text, source_row")
    found = texts.filter("text is not null").aggregate("text, min(source_row) as first")
    return [text for text, _ in found.order("first, text").fetchall()]


def joined(names: Sequence[str], periods: Sequence[str], first: int) -> list[str]:
    """One header from two rows. From `first` on, an empty cell is merged with the one before."""
    header = [name or period for name, period in zip(names[:first], periods, strict=False)]
    name = period = ""
    for own_name, own_period in zip(names[first:], periods[first:], strict=True):
        name, period = own_name or name, own_period or period
        header.append(f"{name} {period}" if own_name or own_period else "")
    return header


def without_first_row(table: Table, session: DuckDBPyConnection) -> Cells:
    cells = table.load(session)
    (first,) = cells.rows.aggregate("min(source_row)").fetchall()[0]
    return Cells(cells.rows.filter(f"source_row > {first or 0}"), cells.columns)


def with_constant(table: Table, text: str, session: DuckDBPyConnection) -> Cells:
    cells = table.load(session)
    is_filled = _is_any_filled([column.text for column in cells.columns])
    rows = cells.rows.project(f"*, if({is_filled}, {literal(text)}, null) as from_name")
    return Cells(rows, [*cells.columns, StoredColumn("from_name")])


def melted(
    table: Table,
    kept: Sequence[int],
    places: Sequence[Mapping[str, int]],
    session: DuckDBPyConnection,
) -> Cells:
    """A row for each period. Each of `places` has one new column's old position by period."""
    cells = table.load(session)
    periods = list(dict.fromkeys(period for own in places for period in own))
    columns = [
        *(_packed(cells.columns[at]) for at in kept),
        f"unnest({listed(_packed(StoredColumn(literal(period))) for period in periods)})",
        *(
            "unnest("
            + listed(_packed(cells.columns[own[p]]) if p in own else _NO_CELL for p in periods)
            + ")"
            for own in places
        ),
    ]
    rows = cells.rows.project(_numbered(columns, "source_row"))
    # A firm's years before it began, and headings between the accounts, have no values.
    values = [f"c{at}.text" for at in range(len(kept) + 1, len(columns))]
    rows = rows.filter(_is_any_filled(values)) if len(places) > 1 else rows
    return Cells(held(session, rows), _unpacked(len(columns)))


def pivoted(
    table: Table,
    keys: Sequence[int],
    owner: Sequence[int],
    label: int,
    value: int,
    accounts: Sequence[str],
    session: DuckDBPyConnection,
) -> Cells:
    """A column for each of the `accounts`. An empty `owner` is the one above it."""
    cells = table.load(session)
    columns = [_packed(cells.columns[at]) for at in keys]
    for place, at in enumerate(keys):
        if at in owner:
            filled = (
                f"if({tidy(cells.columns[at].text, is_name=True)} is null, null, {columns[place]})"
            )
            columns[place] = f"last_value({filled} ignore nulls) over (order by source_row)"
    rows = cells.rows.project(
        _numbered(
            columns,
            f"lower({tidy(cells.columns[label].text)}) as account",
            f"{_packed(cells.columns[value])} as cell",
            "source_row",
        )
    ).filter(f"account is not null and {_is_any_filled(['cell.text'])}")
    names = [f"c{at}" for at in range(len(keys))]
    # An account that is given twice starts a second row, so that neither value is lost.
    repeat = (
        f"row_number() over (partition by {', '.join([*names, 'account'])} order by source_row)"
    )
    gathered = rows.project(f"*, {repeat} as repeat").aggregate(
        ", ".join(
            [*names, "map(list(account), list(cell)) as cells, min(source_row) as source_row"]
        ),
        ", ".join([*names, "repeat"]),
    )
    spread = [*names, *(f"cells[lower({literal(account)})]" for account in accounts)]
    rows = held(session, gathered.project(_numbered(spread, "source_row")))
    return Cells(rows, _unpacked(len(spread)))


def _is_any_filled(texts: Sequence[str]) -> str:
    return f"list_count(list_transform({listed(texts)}, lambda cell: {tidy('cell')})) > 0"


def _packed(column: StoredColumn) -> str:
    sign = column.sign or "cast(null as varchar)"
    return f"{{text: {column.text}, number: {column.number}, sign: {sign}}}"


def _unpacked(count: int) -> list[StoredColumn]:
    return [StoredColumn(f"c{at}.text", f"c{at}.number", sign=f"c{at}.sign") for at in range(count)]


def _numbered(columns: Sequence[str], *others: str) -> str:
    return ", ".join([*(f"{sql} as c{at}" for at, sql in enumerate(columns)), *others])
