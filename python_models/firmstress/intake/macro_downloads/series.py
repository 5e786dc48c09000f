"""Splits a download into its series, whose values are still text."""

import calendar
import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import islice, pairwise
from typing import NamedTuple

from firmstress.intake import dates
from firmstress.intake.conventions import DATE_ORDER
from firmstress.intake.macro_downloads.layouts import SGS_CODE, Header, is_history
from firmstress.intake.macro_downloads.sheets import Sheet
from firmstress.intake.notices import Log
from firmstress.intake.text import is_missing
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

AGAIN = "Download it again, and use it unchanged."
# Daily and weekly series are later averaged by month.
DAILY, WEEKLY = 365, 52
_QUARTERS_PUBLISHED = 13
# By the fewest days between two values.
_FREQUENCIES = {
    range(1, 7): DAILY,
    range(7, 8): WEEKLY,
    range(28, 32): 12,
    range(89, 93): 4,
    range(365, 367): 1,
}

Rows = list[tuple[int, list[str]]]


class Cell(NamedTuple):
    """A value as written, with a day of its period."""

    day: date
    text: str
    source_row: int


class Series(NamedTuple):
    """A column or row of a download."""

    publisher: str
    # Its code, and then whatever else the file calls it.
    names: list[str]
    cells: list[Cell]
    periods_per_year: int
    # Its name and its code, as far as the file gives them.
    country: tuple[str, ...] = ()
    # The Federal Reserve's name for it, unless it is history.
    scenario: str | None = None
    # When the World Bank or the IMF published it, and the IMF's last year that is no estimate.
    edition: date | None = None
    last_actual_year: int | None = None
    scale: str = ""


class Splitter:
    """Reads the series of one sheet. `where` names it in messages."""

    def __init__(
        self, sheet: Sheet, header: Header, where: str, settings: Settings, log: Log
    ) -> None:
        self._sheet, self._header, self._where = sheet, header, where
        self._settings, self._log = settings, log
        below = (cell.strip() for row in sheet.top[header.row + 1 :] for cell in row)
        marks = [m[1] for cell in below if (m := re.fullmatch(r"-?[\d.,]*([.,])\d+", cell))]
        # The IMF offers either mark, and a spreadsheet may have saved any file in its own. Most
        # numbers have decimals, so the commoner last mark is not that of thousands.
        self._has_decimal_comma = marks.count(",") > marks.count(".")

    def series(self) -> Iterator[Series]:
        readers = {"fed": self._fed, "world_bank": self._world_bank, "imf": self._imf}
        return readers.get(self._header.publisher, self._dated)()

    def number(self, cell: Cell) -> float:
        mark, group = (",", ".") if self._has_decimal_comma else (".", ",")
        text = cell.text.replace("\N{MINUS SIGN}", "-")
        whole = rf"(\d*|[1-9]\d{{0,2}}([{group}]\d{{3}})+)"
        if not re.fullmatch(rf"[-+]?(?=.?\d){whole}([{mark}]\d*)?([eE][-+]?\d\d?)?", text):
            raise UserError(
                f"{self._where}, row {cell.source_row}, has {cell.text[:40]!r} where a number "
                f"should be. {AGAIN}"
            )
        return float(text.replace(group, "").replace(mark, "."))

    def _rows(self, has_footer: bool = False) -> Iterator[tuple[int, list[str]]]:
        """The filled rows under the header, each with its number."""
        width = len(self._header.cells)
        for number, row in islice(enumerate(self._sheet.rows(), 1), self._header.row + 1, None):
            cells = [cell.strip() for cell in row]
            is_footer = has_footer and not any(cells[1:])
            if any(cells[width:]) or (any(cells) and len(cells) < width and not is_footer):
                raise UserError(
                    f"{self._where}, row {number}, has {len(cells)} cells where the header has "
                    f"{width}, so the file is cut short or damaged. {AGAIN}"
                )
            if any(cells):
                yield number, cells + [""] * (width - len(cells))

    def _at(self, *keys: str) -> list[int]:
        return [self._header.keys.index(key) for key in keys if key in self._header.keys]

    def _fed(self) -> Iterator[Series]:
        name_at, date_at = self._at("scenarioname", "date")
        tables: dict[str, Rows] = {}
        for number, row in self._rows():
            tables.setdefault(row[name_at], []).append((number, row))
        for name, rows in tables.items():
            days = [self._quarter(number, row[date_at]) for number, row in rows]
            if not name or any((b - a).days > 92 or a == b for a, b in pairwise(sorted(days))):
                raise UserError(
                    f"{self._where} skips or repeats a quarter, or has one with no scenario "
                    f"name. {AGAIN}"
                )
            scenario = None if is_history(name) else name
            if scenario and len(days) < _QUARTERS_PUBLISHED:
                self._log.warn(
                    "files",
                    f"{self._where} has {len(days)} quarters of {name}, where the Federal Reserve "
                    f"publishes {_QUARTERS_PUBLISHED}. If it is cut short, download it again.",
                )
            for at, written in enumerate(self._header.cells):
                if written and at not in (name_at, date_at):
                    yield Series("fed", [written], _column(days, rows, at), 4, scenario=scenario)

    def _quarter(self, number: int, text: str) -> date:
        found = re.fullmatch(r"([12]\d{3})\W?Q([1-4])", re.sub(r"(Q\d)\W?(.{4})", r"\2\1", text))
        if not found:
            raise UserError(
                f"{self._where}, row {number}, has the date {text[:40]!r}, which is no quarter "
                f"like 2025 Q1. {AGAIN}"
            )
        return date(int(found[1]), 3 * int(found[2]) - 2, 1)

    def _dated(self) -> Iterator[Series]:
        """FRED's and the SGS's series, which have a column of dates and a column each."""
        publisher, rows = self._header.publisher, list(self._rows())
        if self._sheet.lacks_last_line_end and rows:
            self._log.warn(
                "files",
                f"{self._where} ends in the middle of a line, at {rows[-1][1][0][:40]}. If it is "
                "cut short, download it again.",
            )
        first, *others = (at for at, cell in enumerate(self._header.cells) if cell)
        days = self._days(rows, first)
        for at in others:
            names = [self._header.cells[at]]
            if publisher == "sgs" and (code := SGS_CODE.search(self._sheet.name)):
                names.insert(0, code[1])
            cells = _column(days, rows, at)
            yield Series(publisher, names, cells, _frequency(cells))

    def _days(self, rows: Rows, at: int) -> list[date]:
        told = "day_first" if self._header.publisher == "sgs" else self._settings.date_order
        readings = [dates.readings(re.sub(r"[ T]\d\d?:.*", "", row[at])) for _, row in rows]
        for (number, row), reading in zip(rows, readings, strict=True):
            if not reading:
                raise UserError(
                    f"{self._where}, row {number}, has {row[at][:40]!r} where a date should be. "
                    + AGAIN
                )
        ways = {
            order: tuple(reading[order] for reading in readings)
            for order in DATE_ORDER.options
            if all(order in reading for reading in readings)
        }
        if told not in ways and len(set(ways.values())) != 1:
            raise UserError(
                f"{self._where} does not show whether its dates have the day or the month first. "
                f"Set 'date_order', or download it again and use it unchanged."
            )
        days = ways[told] if told in ways else next(iter(ways.values()))
        if len(set(days)) < len(days):
            raise UserError(f"{self._where} has a date twice. {AGAIN}")
        return list(days)

    def _years(self) -> dict[int, date]:
        """The year of each column that has one, by position."""
        found = (re.fullmatch(r"([12]\d{3})( ?\[YR\d+])?", cell) for cell in self._header.cells)
        years = {at: date(int(year[1]), 1, 1) for at, year in enumerate(found) if year}
        if not years or len(set(years.values())) < len(years):
            raise UserError(f"{self._where} does not have one column for each year. {AGAIN}")
        return years

    def _world_bank(self) -> Iterator[Series]:
        years, country = self._years(), self._at("countryname", "countrycode")
        names = self._at("indicatorcode", "seriescode", "indicatorname", "seriesname")
        above = " ".join(cell for row in self._sheet.top[: self._header.row] for cell in row)
        updated = re.search(r"\d{4}-\d\d-\d\d", above)
        edition = dates.readings(updated[0]).get("day_first") if updated else None
        # Only the DataBank's exports, which call an indicator a series, have a footer.
        for number, row in self._rows(has_footer="seriescode" in self._header.keys):
            if row[names[0]]:
                yield Series(
                    "world_bank",
                    [row[at] for at in names],
                    _across(years, number, row),
                    1,
                    tuple(row[at] for at in country),
                    edition=edition,
                )

    def _imf(self) -> Iterator[Series]:
        years, country = self._years(), self._at("country", "countrygroupname", "iso")
        subject, units = self._at("subjectdescriptor", "units")
        rows = list(self._rows(has_footer=True))
        edition = self._imf_edition(" ".join(rows[-1][1]) if rows else "")
        for number, row in rows:
            if not row[subject]:
                continue
            cells = _across(years, number, row)
            told = "".join(row[at] for at in self._at("estimatesstartafter"))
            # Without that year, all that an edition can know is the year before its own.
            last = int(told) if re.fullmatch(r"[12]\d{3}", told) else edition and edition.year - 1
            if cells and not last:
                raise UserError(
                    f"{self._where}, row {number}, has no year under Estimates Start After, and no "
                    f"footer dates the file, so forecasts cannot be told from history. {AGAIN}"
                )
            codes = [row[at] for at in self._at("weosubjectcode")]
            yield Series(
                "imf",
                [*codes, f"{row[subject]} ({row[units]})", row[subject]],
                cells,
                1,
                tuple(row[at] for at in country),
                edition=edition,
                last_actual_year=last or None,
                scale="".join(row[at] for at in self._at("scale")),
            )

    def _imf_edition(self, last_row: str) -> date | None:
        months = list(calendar.month_name)
        if found := re.search(rf"Outlook.*({'|'.join(months[1:])}) ([12]\d{{3}})", last_row):
            return date(int(found[2]), months.index(found[1]), 1)
        self._log.warn(
            "files",
            f"{self._where} lacks the last line that names the IMF's edition. If it is cut short, "
            "download it again.",
        )
        return None


def whole_months(series: Series) -> list[Cell]:
    """A series' cells, without the months in which a daily or weekly one begins or ends midway."""
    if series.periods_per_year < WEEKLY or not series.cells:
        return series.cells
    # A weekend and a holiday, or the rest of a week.
    slack = 3 if series.periods_per_year == DAILY else 6
    days = [cell.day for cell in series.cells]
    start, end = min(days) - timedelta(slack + 1), max(days) + timedelta(slack + 1)
    return [
        c for c in series.cells if start.replace(day=1) < c.day.replace(day=1) < end.replace(day=1)
    ]


def _frequency(cells: Sequence[Cell]) -> int:
    """Periods a year, or 0 if the dates do not show it."""
    days = sorted(cell.day for cell in cells)
    gap = min(((b - a).days for a, b in pairwise(days)), default=0)
    return next((count for gaps, count in _FREQUENCIES.items() if gap in gaps), 0)


def _column(days: Sequence[date], rows: Rows, at: int) -> list[Cell]:
    cells = (Cell(day, row[at], number) for day, (number, row) in zip(days, rows, strict=True))
    return [cell for cell in cells if not is_missing(cell.text)]


def _across(years: dict[int, date], number: int, row: list[str]) -> list[Cell]:
    return [Cell(day, row[at], number) for at, day in years.items() if not is_missing(row[at])]
