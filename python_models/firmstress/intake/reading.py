"""Reads every table of one input into a single typed relation."""

from collections.abc import Iterable, Mapping, Sequence

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake.column_map import headers_for, instruction_from
from firmstress.intake.headers import Column, Instruction
from firmstress.intake.layouts import FILES, SQL_TYPES, Kind, Layout
from firmstress.intake.opening import Origin, input_tables, naming
from firmstress.intake.parsing import Parsed, parse
from firmstress.intake.publishers import LAYOUTS
from firmstress.intake.tables import literal
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

_FAULT = "column '{}': '{}' is not {}"
_EXPECTED = {
    Kind.AMOUNT: "a number",
    Kind.NUMBER: "a number",
    Kind.FRACTION: "a fraction such as 0.45, or 45%",
    Kind.WHOLE: "a whole number",
    Kind.DATE: "a date",
    Kind.FLAG: "true or false",
}


def read_input(
    session: DuckDBPyConnection,
    source_files: DuckDBPyRelation,
    input_name: str,
    settings: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """Read the typed rows of `input_name`, given the `source_files` and `settings` models."""
    listed = source_files.filter("copy_of is null").order("source_file")
    fields = listed.select("input_name", "location", "source_file", "is_model").fetchall()
    origins = [Origin(*row) for row in fields]
    return read_origins(session, origins, input_name, Settings.from_relation(settings))


def read_origins(
    session: DuckDBPyConnection, origins: Sequence[Origin], input_name: str, settings: Settings
) -> DuckDBPyRelation:
    """Read all files of one input into one relation, which is empty when there are none.

    Each row has its file and row number.
    """
    own = [origin for origin in origins if origin.input_name == input_name]
    if not own:
        columns = _output_columns(LAYOUTS[input_name], {})
        return session.sql(f"select {columns} where false")
    instructions = read_column_map(session, origins, settings) if input_name in FILES else []
    return _union(
        [part for origin in own for part in _read(session, origin, instructions, settings)]
    )


def read_column_map(
    session: DuckDBPyConnection, origins: Sequence[Origin], settings: Settings
) -> list[Instruction]:
    rows = read_origins(session, origins, "column_map", settings).order("source_file, source_row")
    return [instruction_from(row) for row in rows.to_arrow_table().to_pylist()]


def _read(
    session: DuckDBPyConnection,
    origin: Origin,
    instructions: Iterable[Instruction],
    settings: Settings,
) -> Iterable[DuckDBPyRelation]:
    headers = headers_for(origin, instructions)
    layout = headers.layout
    for sheet, table in input_tables(session, origin, headers, settings).items():
        where = f"{origin}{sheet}"
        columns = {
            name: column
            for name, column in headers.match(where, table.header).items()
            if column.is_known or layout.further_columns != "ignored"
        }
        with naming(origin):
            rows, parsed = parse(session, table.load(session), columns, layout, settings, where)
            rows = _data_rows(rows, parsed, columns)
            unreadable = _unreadable(parsed, columns)
            if not layout.quarantines:
                _refuse_unreadable(rows, unreadable, where)

        values = _values(parsed, columns, layout, where) | {
            "unreadable": unreadable,
            "source_file": literal(origin.source_file + sheet),
            "source_row": "source_row",
        }
        yield rows.project(_output_columns(layout, values))


def _data_rows(
    rows: DuckDBPyRelation, parsed: Mapping[str, Parsed], columns: Mapping[str, Column]
) -> DuckDBPyRelation:
    """Drop blank rows, and the headers that files pasted together repeat."""
    is_filled = " or ".join(each.is_present for each in parsed.values())
    is_header = " and ".join(
        f"{each.written} = {literal(columns[name].written)}" for name, each in parsed.items()
    )
    return rows.filter(f"({is_filled}) and ({is_header}) is not true")


def _unreadable(parsed: Mapping[str, Parsed], columns: Mapping[str, Column]) -> str:
    """SQL for what is wrong with a row's first unreadable cell, or NULL."""
    cases = [
        f"when {each.is_present} and {each.value} is null then "
        f"format({literal(_FAULT)}, {literal(columns[name].written)}, "
        f"{each.written}, {literal(_EXPECTED[columns[name].kind])})"
        for name, each in parsed.items()
        if columns[name].kind in _EXPECTED
    ]
    return f"case {' '.join(cases)} end" if cases else "null"


def _refuse_unreadable(rows: DuckDBPyRelation, unreadable: str, where: str) -> None:
    faults = rows.project(f"source_row, {unreadable} as fault").filter("fault is not null")
    for row, fault in faults.order("source_row").limit(1).fetchall():
        raise UserError(
            f"{where}, row {row}, {fault}. Correct it, or leave the cell empty if it is unknown."
        )


def _values(
    parsed: Mapping[str, Parsed], columns: Mapping[str, Column], layout: Layout, where: str
) -> dict[str, str]:
    values = {
        name: f"if({each.is_present}, {each.value}, 0)"
        if layout.blank_amount_is_zero and columns[name].kind is Kind.AMOUNT
        else each.value
        for name, each in parsed.items()
        if columns[name].is_known
    }
    further = {name: each.value for name, each in parsed.items() if not columns[name].is_known}
    if layout.further_columns == "variables":
        if not further:
            raise UserError(f"{where} has no variables. Add a column such as 'gdp_growth'.")
        values["variable"] = f"unnest([{', '.join(map(literal, further))}])"
        values["value"] = f"unnest([{', '.join(further.values())}])"
    elif further:
        entries = ", ".join(
            f"{{key: {literal(name)}, value: {sql}}}" for name, sql in further.items()
        )
        values["extras"] = f"map_from_entries([e for e in [{entries}] if e.value is not null])"
    return values


def _output_columns(layout: Layout, values: Mapping[str, str]) -> str:
    types = {name: SQL_TYPES[kind] for name, kind in layout.columns.items()}
    if layout.further_columns == "variables":
        types |= {"variable": "varchar", "value": "double"}
    if layout.further_columns == "extras":
        types["extras"] = "map(varchar, double)"
    if layout.quarantines:
        types["unreadable"] = "varchar"
    types |= {"source_file": "varchar", "source_row": "bigint"}
    return ", ".join(
        f'cast({values.get(name, "null")} as {sql_type}) as "{name}"'
        for name, sql_type in types.items()
    )


def _union(parts: list[DuckDBPyRelation]) -> DuckDBPyRelation:
    # Halving keeps a folder of monthly files within DuckDB's limit on query depth.
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) // 2
    return _union(parts[:middle]).union(_union(parts[middle:]))
