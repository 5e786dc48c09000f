"""Says what was taken from a download, or why nothing was."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from firmstress.intake.macro_downloads.layouts import PUBLISHERS
from firmstress.intake.macro_downloads.meanings import Use
from firmstress.intake.macro_downloads.series import DAILY, WEEKLY, Splitter
from firmstress.intake.opening import Origin

HOW_OFTEN = {1: "annual", 4: "quarterly", 12: "monthly", WEEKLY: "weekly", DAILY: "daily"}
_QUOTED = {
    "level": " from its level",
    "inverse": " turned round",
    "per_month": " at an annual rate",
}


@dataclass
class Download:
    """A file, with the series in it that are of use."""

    origin: Origin
    publisher: str = ""
    is_international: bool = False
    # The first name of every series in it.
    codes: dict[str, None] = field(default_factory=dict)
    uses: list[tuple[Use, Splitter]] = field(default_factory=list)
    is_ignored: bool = False


def gives_nothing(file: Download) -> str:
    name = file.origin.source_file
    if file.is_international:
        return (
            f"{name} is one of the Federal Reserve's international tables, which are not read. "
            "Copy the columns that you need to your own macro and scenarios, or remove it."
        )
    codes = [code[:80] for code in file.codes]
    more = f" and {len(codes) - 3:,} more" * (len(codes) > 3)
    return (
        f"{name} is from {PUBLISHERS[file.publisher]}, but gives none of our variables. It has "
        f"{'; '.join(codes[:3])}{more}. To use one, add a row to column_map.csv with macro as its "
        "input, the series as your_column, and the variable as column."
    )


def understood(file: Download, taken: Sequence[tuple[Use, list[dict[str, Any]]]]) -> str:
    name, first = file.origin.source_file, taken[0][0]
    if file.publisher == "fed":
        tables: dict[str, list[dict[str, Any]]] = {}
        for use, rows in taken:
            tables.setdefault(use.series.scenario or "history", []).extend(rows)
        held = ", and ".join(f"{table} for {_span(rows)}" for table, rows in tables.items())
        return f"{name} is read as the Federal Reserve's {held}."
    parts = []
    for use, rows in taken:
        actual = [row for row in rows if not row["is_forecast"]]
        spans_of = [_span(actual) + " with gaps" * _has_gaps(actual)] if actual else []
        if forecast := [row for row in rows if row["is_forecast"]]:
            spans_of.append(f"estimates for {_span(forecast)}")
        parts.append(
            f"{use.series.names[0]} as {use.meaning.variable}"
            + _QUOTED.get(str(use.meaning.format), "")
            + f" times {use.multiplier:g}" * (use.multiplier != 1)
            + f" ({', '.join([HOW_OFTEN[use.series.periods_per_year], *spans_of])})"
        )
    country = f", for {first.country[0]}" if first.country else ""
    unused = len(set(file.codes) - {use.series.names[0] for use, _ in taken})
    return (
        f"{name} is read as a download from {PUBLISHERS[file.publisher]}{country}: "
        f"{'; '.join(parts)}." + f" It has {unused:,} other series." * (unused > 0)
    )


def _has_gaps(rows: Sequence[dict[str, Any]]) -> bool:
    months = sorted({12 * row["day"].year + row["day"].month for row in rows})
    return any(b - a > max(1, 12 // rows[0]["periods_per_year"]) for a, b in pairwise(months))


def _span(rows: Sequence[dict[str, Any]]) -> str:
    days, often = sorted(row["day"] for row in rows), rows[0]["periods_per_year"]
    form = {1: "{0:%Y}", 4: "{0:%Y} Q{1}"}.get(often, "{0:%Y-%m}")
    ends = (form.format(day, (day.month + 2) // 3) for day in (days[0], days[-1]))
    return " to ".join(dict.fromkeys(ends))
