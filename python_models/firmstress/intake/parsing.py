"""Gives each column of a table its type, in one format for the whole column."""

from collections.abc import Mapping
from dataclasses import dataclass

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake import dates, numbers
from firmstress.intake.conventions import DATE_ORDER, DECIMAL_MARK, settle
from firmstress.intake.headers import Column
from firmstress.intake.layouts import Kind, Layout
from firmstress.intake.tables import Cells, StoredColumn
from firmstress.intake.text import as_flag, tidy
from firmstress.warehouse.settings import Settings

_NUMERIC = (Kind.AMOUNT, Kind.NUMBER, Kind.FRACTION, Kind.WHOLE)


@dataclass(frozen=True)
class Parsed:
    """The SQL that reads one column. `value` is NULL when the cell is missing or unreadable."""

    value: str
    is_present: str
    written: str


def parse(
    session: DuckDBPyConnection,
    cells: Cells,
    columns: Mapping[str, Column],
    layout: Layout,
    settings: Settings,
    where: str,
) -> tuple[DuckDBPyRelation, dict[str, Parsed]]:
    """Work out how to read each column, and return the rows with each column's SQL over them.

    Further columns of text are left out.
    """
    stored = {name: cells.columns[column.position] for name, column in columns.items()}
    rows = cells.rows.project(
        ", ".join(
            ["*", *(f"{_tidied(stored[n], c.kind)} as t{c.position}" for n, c in columns.items())]
        )
    )
    rows, parsed = _numbers(rows, columns, stored, layout, settings, where)
    rows, parsed_dates = _dates(session, rows, columns, stored, settings, where)
    parsed |= parsed_dates
    for name, column in columns.items():
        text = f"t{column.position}"
        if column.kind in (Kind.NAME, Kind.TEXT, Kind.FLAG):
            value = as_flag(text) if column.kind is Kind.FLAG else text
            parsed[name] = Parsed(value, f"{text} is not null", stored[name].text)
    return rows, {name: parsed[name] for name in columns if name in parsed}


def _tidied(stored: StoredColumn, kind: Kind) -> str:
    if (kind in _NUMERIC and stored.is_all_numbers) or (kind is Kind.DATE and stored.date):
        return "cast(null as varchar)"
    if kind in _NUMERIC:
        return f"if({stored.number} is null, {tidy(stored.text)}, null)"
    text = tidy(stored.text, is_name=kind is Kind.NAME)
    return dates.without_time(text) if kind in (Kind.DATE, Kind.PERIOD) else text


def _numbers(
    rows: DuckDBPyRelation,
    columns: Mapping[str, Column],
    stored: Mapping[str, StoredColumn],
    layout: Layout,
    settings: Settings,
    where: str,
) -> tuple[DuckDBPyRelation, dict[str, Parsed]]:
    numeric = {name: column for name, column in columns.items() if column.kind in _NUMERIC}
    digits = {n: f"d{c.position}" for n, c in numeric.items() if not stored[n].is_all_numbers}
    stripped = [
        f"{numbers.bare(f't{numeric[name].position}', numeric[name].kind)} as {alias}"
        for name, alias in digits.items()
    ]
    rows = rows.project(", ".join(["*", *stripped]))

    evidence = {}
    for name, (found, is_all_numbers) in numbers.survey(rows, digits).items():
        is_wanted = is_all_numbers or name in settings.pd_covariates
        if numeric[name].is_known or layout.further_columns == "variables" or is_wanted:
            evidence[name] = found
        else:
            del numeric[name]
    marks = settle(DECIMAL_MARK, evidence, columns, settings.decimal_mark, where)

    parsed = {}
    for name, column in numeric.items():
        number, is_present = stored[name].number, f"{stored[name].number} is not null"
        if name in marks:
            number = f"coalesce({number}, {numbers.as_number(digits[name], marks[name])})"
            is_present = f"({is_present} or {digits[name]} is not null)"
        if column.multiplier != 1:
            number = f"{number} * cast('{column.multiplier!r}' as double)"
        elif column.kind is Kind.FRACTION:
            number = f"{number} / if(contains(t{column.position}, '%'), 100, 1)"
        rows = rows.project(f"*, {number} as v{column.position}")
        number = f"v{column.position}"
        value = (
            f"if({number} = round({number}), try_cast({number} as integer), null)"
            if column.kind is Kind.WHOLE
            else f"if(isfinite({number}), {number}, null)"
        )
        parsed[name] = Parsed(value, is_present, stored[name].text)
    return rows, parsed


def _dates(
    session: DuckDBPyConnection,
    rows: DuckDBPyRelation,
    columns: Mapping[str, Column],
    stored: Mapping[str, StoredColumn],
    settings: Settings,
    where: str,
) -> tuple[DuckDBPyRelation, dict[str, Parsed]]:
    parsed, readings = {}, {}
    for name, column in columns.items():
        if column.kind is Kind.DATE and (typed := stored[name].date):
            parsed[name] = Parsed(typed, f"{typed} is not null", stored[name].text)
        elif column.kind in (Kind.DATE, Kind.PERIOD):
            distinct = rows.project(f"t{column.position}").distinct().fetchall()
            readings[name] = {text: dates.readings(text) for (text,) in distinct if text}
    evidence = {name: dates.evidence_in(found) for name, found in readings.items()}
    orders = settle(DATE_ORDER, evidence, columns, settings.date_order, where)

    for name, found in readings.items():
        at = columns[name].position
        lookup = pa.table(
            {
                f"k{at}": pa.array(list(found), pa.string()),
                f"v{at}": pa.array(
                    [each.get(orders[name]) for each in found.values()], pa.date32()
                ),
            }
        )
        rows = rows.set_alias("cells").join(session.from_arrow(lookup), f"t{at} = k{at}", "left")
        # Staging reads the periods that are no dates, such as 2019 Q1.
        is_period = columns[name].kind is Kind.PERIOD
        value = f"coalesce(cast(v{at} as varchar), t{at})" if is_period else f"v{at}"
        parsed[name] = Parsed(value, f"t{at} is not null", stored[name].text)
    return rows, parsed
