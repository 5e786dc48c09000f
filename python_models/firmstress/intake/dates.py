"""Reads dates as people write them. A column holds few distinct ones, so each is parsed once."""

import calendar
import re
from collections.abc import Iterable, Mapping
from datetime import date, timedelta

from firmstress.intake.conventions import DATE_ORDER, Evidence
from firmstress.warehouse.names import plain_name

# By date order. Empty when the text is no date.
Readings = Mapping[str, date]

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_MONTHS = {
    spelling: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}
# The day from which each program counts, by its format in the column map.
EPOCHS = {
    "days_since_1900": date(1899, 12, 30),
    "days_since_1960": date(1960, 1, 1),
    "days_since_1970": date(1970, 1, 1),
}
_SPREADSHEET_COUNT = re.compile(r"([1-7]\d{4})([.,]\d+)?")
_SPLIT_YEAR = re.compile(r"(?:fy ?)?(\d{4}|\d\d) ?[-/_\N{EN DASH}] ?(\d{4}|\d\d)")


def without_time(text: str) -> str:
    return rf"regexp_replace({text}, '[ T]+\d{{1,2}}:\d\d.*$', '')"


def readings(text: str, epoch: str | None = None) -> Readings:
    """The date that `text` means under each date order that can read it."""
    if epoch in EPOCHS and (count := re.fullmatch(r"(-?\d{1,5})([.,]\d+)?", text)):
        return dict.fromkeys(DATE_ORDER.options, EPOCHS[epoch] + timedelta(days=int(count[1])))
    # A two-digit year after dashes could as well come first, so it is not read.
    parts = re.fullmatch(r"(\d\d?)([/.])(\d\d?)\2(\d\d|\d{4})", text) or re.fullmatch(
        r"(\d\d?)(-)(\d\d?)-(\d{4})", text
    )
    if parts:
        first, second, year = int(parts[1]), int(parts[3]), _year(parts[4])
        found = [_date(year, second, first), _date(year, first, second)]
    else:
        found = [_unambiguous(text)] * 2
    return {order: day for order, day in zip(DATE_ORDER.options, found, strict=True) if day}


def evidence_in(column: Mapping[str, Readings]) -> Evidence:
    cells = sorted(column)
    return Evidence(
        {order: cell for cell in cells if len(column[cell]) == 1 for order in column[cell]},
        next((cell for cell in cells if len(set(column[cell].values())) == 2), None),
    )


def doubtful_count(column: Mapping[str, Readings]) -> str | None:
    """A column's latest count of days, if as a spreadsheet's all would be oddly long ago."""
    days = {t: r["day_first"] for t, r in column.items() if _SPREADSHEET_COUNT.fullmatch(t)}
    are_month_ends = all((day + timedelta(days=1)).day == 1 for day in days.values())
    if are_month_ends or max(days.values()).year >= 1980:
        return None
    return max(days)


def years_in(cells: Iterable[str]) -> dict[str, int]:
    """The year that each cell of a column names, where that is not a plain number.

    A split year counts as the one in which it ends.
    """
    years, split, are_months = {}, {}, False
    for cell in cells:
        text = cell.lower()
        if short := re.fullmatch(r"fy ?'?(\d\d)", text):
            years[cell] = _year(short[1])
        elif re.fullmatch(r"\d{5,8}", text):
            years |= {cell: day.year} if (day := _unambiguous(text)) and day.year >= 1980 else {}
        elif not re.fullmatch(r"[\d ]+([.,]\d+)?", text) or re.fullmatch(r"\d\d?\.\d{4}", text):
            parts = _SPLIT_YEAR.fullmatch(text)
            days = list(readings(re.sub(r"[ t]+\d\d?:\d\d.*", "", text)).values())
            years |= {cell: days[0].year} if days else {}
            if parts and (_year(parts[1]) + 1) % 10 ** len(parts[2]) == int(parts[2]):
                split[cell] = _year(parts[1]) + 1
            else:
                are_months |= bool(parts and days)
    # 2011-12 is a month only beside other months.
    return split | years if are_months else years | split


def _unambiguous(text: str) -> date | None:
    if count := _SPREADSHEET_COUNT.fullmatch(text):
        return EPOCHS["days_since_1900"] + timedelta(days=int(count[1]))
    words = re.sub(r"(?<=\d)(st|nd|rd|th)(?=_)|_(del?|of)(?=_)", "", plain_name(text))
    for pattern in (
        r"(?P<year>\d{4})_(?P<month>\d\d?|[a-z]+)_(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)?",
        r"(?P<day>\d\d?)_?(?P<month>[a-z]+)_?(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]+)_(?P<day>\d\d?)_(?P<year>\d{4})",
        r"(?P<year>\d{4})[_m](?P<month>\d\d)",
        r"(?P<month>\d\d?|[a-z]+)_(?P<year>\d{4})",
    ):
        if found := re.fullmatch(pattern, words):
            month = (
                int(found["month"]) if found["month"].isdigit() else _MONTHS.get(found["month"], 0)
            )
            day = found.groupdict().get("day")
            return _date(_year(found["year"]), month, int(day) if day else None)
    return None


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 69 else 1900)


def _date(year: int, month: int, day: int | None) -> date | None:
    """The date, or None if there is no such date. Without a `day`, it is the month's last."""
    try:
        return date(year, month, calendar.monthrange(year, month)[1] if day is None else day)
    except ValueError:
        return None
