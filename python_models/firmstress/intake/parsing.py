"""Gives each column of a table its type, in one format for the whole column."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.intake import dates, numbers
from firmstress.intake.conventions import DATE_ORDER, DECIMAL_MARK, settle
from firmstress.intake.headers import Column
from firmstress.intake.layouts import Kind, Layout, is_our_variable
from firmstress.intake.notices import Log
from firmstress.intake.tables import Cells, StoredColumn, is_true_of_any, listed, literal
from firmstress.intake.text import as_flag, tidy
from firmstress.warehouse.settings import Settings

IDENTIFIERS = ("firm_id", "lender_id")
_NUMERIC = (Kind.AMOUNT, Kind.NUMBER, Kind.FRACTION, Kind.WHOLE, Kind.YEAR)
# These are not in percent, so a cell that shows 45% means the 0.45 that it stores.
_FACTORS = ("estimate", "multiplier")


@dataclass(frozen=True)
class Parsed:
    """The SQL that reads one column. `value` is NULL when the cell is missing or unreadable."""

    value: str
    is_present: str
    written: str


class Parser:
    """Works out the SQL that reads each column of one table from `rows`, before any multiplier."""

    def __init__(
        self,
        session: DuckDBPyConnection,
        cells: Cells,
        columns: Mapping[str, Column],
        settings: Settings,
        where: str,
        log: Log,
    ) -> None:
        self._session, self._settings, self._where, self._log = session, settings, where, log
        self.rows, self._columns = cells.rows, columns
        self.further: list[str] = []
        self._stored = {
            n: _unless_missing(cells.columns[c.position], c) for n, c in columns.items()
        }
        for name in filter(self._stored.__contains__, _FACTORS):
            self._stored[name] = replace(self._stored[name], sign=None)

    def parse(self, layout: Layout) -> dict[str, Parsed]:
        """The SQL for each known column. It also settles which `further` ones hold numbers."""
        # These look at the rows before the lists of numbers make them dear to plan.
        years = {
            name: dates.years_in(self._distinct(tidy(self._stored[name].text)))
            for name, column in self._columns.items()
            if column.kind is Kind.YEAR
        }
        texts = {n: c for n, c in self._columns.items() if c.kind not in _NUMERIC}
        self._add([f"{self._tidied(name)} as t{column.position}" for name, column in texts.items()])
        parsed = self._dates()
        for name, column in texts.items():
            text, written = f"t{column.position}", self._stored[name].text
            if column.kind is Kind.FLAG:
                parsed[name] = Parsed(as_flag(text), f"{text} is not null", written)
            elif name in IDENTIFIERS and is_true_of_any(self.rows, text, _is_rounded("cell")):
                value = f"if({_is_rounded(text)}, null, {text})"
                parsed[name] = Parsed(value, f"{text} is not null", written)
            elif column.kind in (Kind.NAME, Kind.TEXT):
                parsed[name] = Parsed(text, f"{text} is not null", written)
        parsed |= self._numbers(layout)
        for name in filter(years.get, years):
            at = self._columns[name].position
            self._look_up(tidy(self._stored[name].text), at, years[name], pa.int32())
            parsed[name] = replace(parsed[name], value=f"coalesce(v{at}, {parsed[name].value})")
        return {name: parsed[name] for name in self._columns if name in parsed}

    def _add(self, columns: list[str]) -> None:
        if columns:
            self.rows = self.rows.project(", ".join(["*", *columns]))

    def _tidied(self, name: str) -> str:
        stored, kind = self._stored[name], self._columns[name].kind
        if kind is Kind.DATE and stored.date:
            return "cast(null as varchar)"
        text, tidied = stored.text, partial(tidy, is_name=kind is Kind.NAME)
        if is_true_of_any(self.rows, text, f"{tidied('cell')} is distinct from cell"):
            text = tidied(text)
        return dates.without_time(text) if kind in (Kind.DATE, Kind.PERIOD) else text

    def _numbers(self, layout: Layout) -> dict[str, Parsed]:
        numeric = {name: c for name, c in self._columns.items() if c.kind in _NUMERIC}
        marks = self._decimal_marks(
            [n for n in numeric if not self._stored[n].is_all_numbers], layout
        )
        # Cells go into a list for each kind, and the further columns' into one of their own.
        lists: dict[str, list[str]] = {}
        for name, column in numeric.items():
            if name in marks or (self._stored[name].is_all_numbers and not column.is_known):
                lists.setdefault(column.kind.value if column.is_known else "further", []).append(
                    name
                )
        self._add(
            [
                f"{numbers.read(self._cells(names, marks), numeric[names[0]].kind)} as read_{key}"
                for key, names in lists.items()
            ]
        )
        self.further = lists.pop("further", [])
        cells = {
            name: f"read_{key}[{at}]"
            for key, names in lists.items()
            for at, name in enumerate(names, start=1)
        }
        return {
            name: self._number(name, cells.get(name)) for name, c in numeric.items() if c.is_known
        }

    def further_cells(self) -> Parsed:
        """SQL for the further columns: a list each of values, presences and texts."""
        return Parsed(
            "list_transform(read_further, lambda cell: if(isfinite(cell.value), cell.value, null))",
            "list_transform(read_further, lambda cell: cell.is_present)",
            listed(self._stored[name].text for name in self.further),
        )

    def _cells(self, names: list[str], marks: Mapping[str, str]) -> str:
        return numbers.cells(
            [(self._stored[n], marks.get(n, ""), self._columns[n].multiplier) for n in names]
        )

    def _decimal_marks(self, names: list[str], layout: Layout) -> dict[str, str]:
        """The decimal mark of each of these columns that holds numbers."""
        if not names:
            return {}
        by_kind: dict[Kind, list[str]] = {}
        for name in names:
            by_kind.setdefault(self._columns[name].kind, []).append(name)
        digits = (numbers.digits(self._cells(own, {}), kind) for kind, own in by_kind.items())
        surveys = numbers.survey(self.rows, " || ".join(digits))
        evidence = {}
        for at, name in enumerate(name for own in by_kind.values() for name in own):
            found = surveys.get(at, numbers.Survey())
            if self._columns[name].is_known or self._holds_numbers(name, found, layout):
                evidence[name] = found.evidence
        setting = self._settings.decimal_mark
        return settle(DECIMAL_MARK, evidence, self._columns, setting, self._where, self._log)

    def _holds_numbers(self, name: str, found: numbers.Survey, layout: Layout) -> bool:
        if not found.others or name in self._settings.pd_covariates:
            return True
        if layout.further_columns != "variables":
            return False
        # A variable with a faulty cell must stop the build, and not vanish.
        stored = self.rows.aggregate(f"count({self._stored[name].number})").fetchall()[0][0]
        return is_our_variable(name) or found.numbers + stored >= found.others

    def _number(self, name: str, read: str | None) -> Parsed:
        stored, column = self._stored[name], self._columns[name]
        number = f"{read}.value" if read else stored.number
        is_present = f"{read}.is_present" if read else f"{number} is not null"
        value = (
            f"if({number} = round({number}), try_cast({number} as integer), null)"
            if column.kind in (Kind.WHOLE, Kind.YEAR)
            else f"if(isfinite({number}), {number}, null)"
        )
        return Parsed(value, is_present, stored.text)

    def _dates(self) -> dict[str, Parsed]:
        parsed, readings = {}, {}
        for name, column in self._columns.items():
            stored = self._stored[name]
            if column.kind is Kind.DATE and stored.date:
                parsed[name] = Parsed(stored.date, f"{stored.date} is not null", stored.text)
            elif column.kind in (Kind.DATE, Kind.PERIOD):
                texts = self._distinct(f"t{column.position}")
                readings[name] = {text: dates.readings(text, column.format) for text in texts}
                if column.format not in dates.EPOCHS:
                    self._doubt_day_counts(name, readings[name])
        evidence = {name: dates.evidence_in(found) for name, found in readings.items()}
        setting = self._settings.date_order
        orders = settle(DATE_ORDER, evidence, self._columns, setting, self._where, self._log)

        for name, found in readings.items():
            at = self._columns[name].position
            days = {text: each.get(orders[name]) for text, each in found.items()}
            self._look_up(f"t{at}", at, days, pa.date32())
            # Staging reads the periods that are no dates, such as 2019 Q1.
            is_period = self._columns[name].kind is Kind.PERIOD
            value = f"coalesce(cast(v{at} as varchar), t{at})" if is_period else f"v{at}"
            parsed[name] = Parsed(value, f"t{at} is not null", self._stored[name].text)
        return parsed

    def _doubt_day_counts(self, name: str, column: Mapping[str, dates.Readings]) -> None:
        if count := dates.doubtful_count(column):
            meant = [dates.readings(count, epoch)["day_first"] for epoch in dates.EPOCHS]
            written = self._columns[name].written
            finding = (
                f"{self._where}, column {written!r}: the bare number {count} means {meant[0]} in "
                f"a spreadsheet, {meant[1]} in Stata or SAS, and {meant[2]} in R. Write dates, or "
                f"say which in column_map.csv: the row with your_column {name} takes the format "
                f"{' or '.join(dates.EPOCHS)}, in that order."
            )
            # Only a founding may well be that long ago.
            if name == "founded_on":
                self._log.warn("periods", finding)
            else:
                self._log.refuse(finding)

    def _distinct(self, text: str) -> list[str]:
        return [cell for (cell,) in self.rows.project(text).distinct().fetchall() if cell]

    def _look_up(self, text: str, at: int, values: Mapping[str, object], kind: pa.DataType) -> None:
        """Add the column v`at`, with the value that each cell's text has in `values`."""
        lookup = pa.table(
            {
                f"k{at}": pa.array(list(values), pa.string()),
                f"v{at}": pa.array(list(values.values()), kind),
            }
        )
        found = self._session.from_arrow(lookup)
        self.rows = self.rows.set_alias("cells").join(found, f"{text} = k{at}", "left")


def _is_rounded(text: str) -> str:
    """SQL that is true of what a spreadsheet makes of a long number."""
    return rf"regexp_full_match({text}, '\d([.,]\d+)?[eE]\+\d+')"


def _unless_missing(stored: StoredColumn, column: Column) -> StoredColumn:
    """The column without the cells that hold one of the user's own codes for "missing"."""
    if not column.missing:
        return stored
    codes = ", ".join(literal(code.lower()) for code in column.missing)
    is_code = rf"regexp_replace(lower(trim({stored.text})), '[.,]0+$', '') in ({codes})"
    return replace(
        stored,
        text=f"if({is_code}, null, {stored.text})",
        number=f"if({is_code}, null, {stored.number})",
        date=stored.date and f"if({is_code}, null, {stored.date})",
    )
