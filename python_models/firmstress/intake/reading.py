"""Reads every table of one input into a single typed relation."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake.column_map import headers_for, instruction_from
from firmstress.intake.conversion import Conversion, Rates, Statement, unit_name
from firmstress.intake.denominations import Denomination, currency_name
from firmstress.intake.headers import Instruction
from firmstress.intake.layouts import FILES, SQL_TYPES, Kind, Layout
from firmstress.intake.notices import NOTICE, Log
from firmstress.intake.opening import Origin, input_tables, naming
from firmstress.intake.publishers import LAYOUTS
from firmstress.intake.records import Records, TableReader
from firmstress.intake.tables import listed, literal
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings


def read_input(
    session: DuckDBPyConnection,
    source_files: DuckDBPyRelation,
    input_name: str,
    settings: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """Read the typed rows of `input_name`, given the `source_files` and `settings` models."""
    log = Log()
    reader = Reader(session, listed_origins(source_files), Settings.from_relation(settings), log)
    rows = reader.with_notices(input_name)
    log.stop_on_problems()
    return rows


def listed_origins(source_files: DuckDBPyRelation) -> list[Origin]:
    """The files in the `source_files` model, without the copies."""
    originals = source_files.filter("copy_of is null").order("source_file")
    return [Origin(*row) for row in originals.select(*Origin._fields).fetchall()]


class Reader:
    """Reads the inputs in `origins`, and tells `log` what it did and what it refuses."""

    def __init__(
        self, session: DuckDBPyConnection, origins: Sequence[Origin], settings: Settings, log: Log
    ) -> None:
        self._session, self._origins, self._settings, self._log = session, origins, settings, log
        self._instructions: list[Instruction] | None = None
        # The currency and unit of each input that has been read.
        self.denominations: dict[str, Denomination] = {}

    def rows(self, input_name: str) -> DuckDBPyRelation:
        """All files of one input, each row with its file and number. Empty when there are none."""
        layout, tables = LAYOUTS[input_name], list(self._records(input_name))
        if not tables:
            return self._session.sql(f"select {_output_columns(layout, {})} where false")
        conversion = self._conversion(input_name, tables)
        return _union(
            [self._output(each, layout, conversion.factors(at)) for at, each in enumerate(tables)]
        )

    def with_notices(self, input_name: str) -> DuckDBPyRelation:
        """An input's rows, and for the user's data a further row for each `notice` about them.

        A dbt model returns one table, and a second model would have to read the files again.
        """
        first = len(self._log.notices)
        rows = self.rows(input_name)
        if input_name not in FILES:
            return rows
        rows = rows.project(
            "*, cast(null as struct(level text, topic text, finding text)) as notice"
        )
        if notices := [each._asdict() for each in self._log.notices[first:]]:
            told = self._session.from_arrow(pa.table({"notice": pa.array(notices, NOTICE)}))
            return rows.union(told.project(f"{_output_columns(FILES[input_name], {})}, notice"))
        return rows

    def instructions(self) -> list[Instruction]:
        """The rows of the column map."""
        if self._instructions is None:
            self._instructions = []
            for row in self._small_table("column_map"):
                try:
                    self._instructions.append(instruction_from(row))
                except UserError as problem:
                    self._log.refuse(problem)
        return self._instructions

    def _small_table(self, input_name: str) -> list[dict[str, Any]]:
        if not any(origin.input_name == input_name for origin in self._origins):
            return []
        rows = self.rows(input_name).order("source_file, source_row")
        return [dict(zip(rows.columns, row, strict=True)) for row in rows.fetchall()]

    def _records(self, input_name: str) -> Iterator[Records]:
        session, settings, log = self._session, self._settings, self._log
        for origin in self._origins:
            if origin.input_name != input_name:
                continue
            headers = headers_for(origin, self.instructions() if input_name in FILES else [])
            try:
                for sheet, table in input_tables(session, origin, headers, settings).tables.items():
                    where, name = f"{origin}{sheet}", origin.source_file + sheet
                    reader = TableReader(
                        session, input_name, headers.layout, settings, where, name, log
                    )
                    with naming(origin):
                        yield reader.read(table, headers.match(where, table.header, log))
            except UserError as problem:
                log.refuse(problem)

    def _conversion(self, input_name: str, tables: Sequence[Records]) -> Conversion:
        stated = [table.stated for table in tables]
        is_stated = any(each.currency or each.unit for table in stated for each in table.rows)
        of_statements = Denomination()
        if is_stated and input_name != "statements":
            if "statements" not in self.denominations:
                quiet = Reader(self._session, self._origins, self._settings, Log())
                quiet.rows("statements")
                self.denominations |= quiet.denominations
            of_statements = self.denominations.get("statements", of_statements)
        rates = self._rates() if is_stated else {}
        conversion = Conversion(input_name, stated, rates, of_statements, self._log)
        self.denominations[input_name] = conversion.target
        self._compare_with_settings(input_name, conversion.target, of_statements)
        return conversion

    def _rates(self) -> Rates:
        rates: dict[str, dict[int | None, float]] = {}
        for row in self._small_table("currency_rates"):
            own = rates.setdefault(currency_name(row["currency"] or ""), {})
            rate = own.setdefault(row["year"], row["rate"] or 0)
            if not row["currency"] or rate <= 0 or rate != row["rate"]:
                self._log.refuse(
                    f"{row['source_file']}, row {row['source_row']}, needs a currency and one "
                    "positive rate for it. Correct the row, or remove it."
                )
        return rates

    def _compare_with_settings(self, name: str, found: Denomination, known: Denomination) -> None:
        """Warn where an input and the settings that label amounts disagree."""
        label, multiple = self._settings.currency, self._settings.amount_multiple
        if found.unit and not known.unit and found.unit != multiple:
            remedy = f"Set amount_multiple to {found.unit:.0f}."
            if name != "statements":
                remedy = "If statements are in another unit, give * a multiplier in column_map.csv."
            say = (
                self._log.warn if label or multiple != 1 or name != "statements" else self._log.note
            )
            say("units", f"The amounts of {name} are in {unit_name(found.unit)}. {remedy}")
        names = {found.currency, label and currency_name(label)}
        if not known.currency and len(names) > 1 and not names & {None, "$"}:
            self._log.warn(
                "units",
                f"The amounts of {name} are in {found.currency}, but the setting currency is "
                f"{label}. Correct the setting, or convert them with currency_rates.csv.",
            )

    def _output(
        self, records: Records, layout: Layout, factors: Mapping[Statement, float]
    ) -> DuckDBPyRelation:
        rows, is_converted = records.rows, any(factor != 1 for factor in factors.values())
        if is_converted:
            lookup = [each._asdict() | {"factor": factor} for each, factor in factors.items()]
            schema = {"currency": pa.string(), "unit": pa.string(), "year": pa.int32()}
            table = pa.Table.from_pylist(lookup, pa.schema(schema | {"factor": pa.float64()}))
            matches = " and ".join(f"stated_{key} is not distinct from {key}" for key in schema)
            rows = rows.set_alias("cells").join(self._session.from_arrow(table), matches, "left")

        def scaled(name: str, value: str) -> str:
            column = records.columns.get(name)
            if column and column.multiplier != 1:
                value += f" * cast('{column.multiplier!r}' as double)"
            return (
                f"{value} * factor"
                if is_converted and column and column.kind is Kind.AMOUNT
                else value
            )

        values = {name: scaled(name, f'"{name}"') for name in layout.columns}
        names = listed(map(literal, records.further))
        multipliers = [records.columns[name].multiplier for name in records.further]
        pairs = f"list_zip(further, cast('{multipliers}' as double[]))"
        further = f"list_transform({pairs}, lambda pair: pair[1] * pair[2])"
        if records.further and layout.further_columns == "variables":
            values |= {"variable": f"unnest({names})", "value": f"unnest({further})"}
        elif records.further:
            entries = (
                f"list_filter(list_zip({names}, {further}), lambda entry: entry[2] is not null)"
            )
            values["extras"] = f"map_from_entries({entries})"
        values |= {name: name for name in ("unreadable", "is_total", "source_row")}
        return rows.project(
            _output_columns(layout, values | {"source_file": literal(records.source_file)})
        )


def _output_columns(layout: Layout, values: Mapping[str, str]) -> str:
    types = {name: SQL_TYPES[kind] for name, kind in layout.columns.items()}
    if layout.further_columns == "variables":
        types |= {"variable": "varchar", "value": "double"}
    if layout.further_columns == "extras":
        types |= {"extras": "map(varchar, double)", "is_total": "boolean"}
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
