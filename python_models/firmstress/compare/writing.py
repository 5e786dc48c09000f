"""Writes the numbers and tables that the summary and the page share."""

import math
from collections.abc import Iterator, Sequence
from statistics import median

from firmstress.compare.comparison import Case, Comparison, Move
from firmstress.compare.sets import Row
from firmstress.compare.split import GROUPS, MEASURES, ROUNDING
from firmstress.report.blocks import Table
from firmstress.report.headlines import Headline
from firmstress.report.words import number

NOT_LIKE_FOR_LIKE = "*"
SHORT_LABELS = {"mean_pd": "Mean PD", "debt_at_risk": "Debt at risk"}
_MOST_DECIMALS = 6


class Writer:
    """Writes all the amounts of a comparison in one unit, so that they can be added by eye."""

    def __init__(self, comparison: Comparison) -> None:
        moves = [move for case in (comparison.today, *comparison.scenarios) for move in _all(case)]
        amounts = [
            abs(value)
            for move in moves
            if move.headline.unit == "amount"
            for value in (move.start, move.new and move.new.value)
            if value
        ]
        money = comparison.new.money
        unit, self._divisor = money.axis(median(amounts or [1]))
        if not money.currency:
            unit = "the statements' unit" if self._divisor * money.multiple == 1 else f"{unit}s"
        self.unit = unit

    def values(self, move: Move) -> list[str]:
        """The old value, the new one and the change."""
        old = "n/a" if move.old is None else move.old.text
        if move.start is not None:
            old = self.value(move.headline, move.start)
        new = "n/a" if move.new is None else self.value(move.new, move.new.value)
        return [old, new, self.change(move)]

    def value(self, headline: Headline, value: float | None) -> str:
        return self.amount(value) if headline.unit == "amount" else headline.format(value)

    def amount(self, value: float | None) -> str:
        if value is None:
            return "n/a"
        return number(value / self._divisor, f",.{_decimals(value / self._divisor, 3)}f")

    def change(self, move: Move) -> str:
        if move.change is None:
            return "n/a"
        mark = "" if move.is_like_for_like else NOT_LIKE_FOR_LIKE
        return self.differences(move, [move.change])[0] + mark

    def differences(self, move: Move, values: Sequence[float]) -> list[str]:
        """Changes in a headline, all with the same decimals. A share's are percentage points."""
        unit = move.headline.unit
        scale = {"fraction": 100, "amount": 1 / self._divisor}.get(unit, 1)
        noise = ROUNDING * max(abs(move.start or 0), abs(move.headline.value))
        sizes = [value * scale if abs(value) > noise else 0 for value in values]
        decimals = _decimals(max(map(abs, sizes)), 3 if unit == "amount" else 2)
        if unit == "fraction":
            decimals = max(decimals, 2 if move.headline.measure == "mean_pd" else 1)
        elif unit != "amount" and all(size == round(size) for size in sizes):
            decimals = 0
        suffix = "\N{NO-BREAK SPACE}pp" if unit == "fraction" else ""
        return [number(size, f"+,.{decimals}f") + suffix if size else "0" for size in sizes]

    def parts(self, title: str, moves: Sequence[tuple[str, Move]], note: str = "") -> Table:
        """A row for each named move that has a split. A part that no move has gets no column."""
        splits = [(name, move, move.split) for name, move in moves if move.split]
        further = [
            name
            for name in ("definition", "unexplained")
            if any(split.parts and getattr(split, name) for _, _, split in splits)
        ]
        rows = []
        for name, move, split in splits:
            cells = [self.change(move), *["n/a"] * (len(GROUPS) + len(further))]
            if split.parts:
                parts = [*split.parts.values(), *(getattr(split, each) for each in further)]
                cells = self.differences(move, [split.change, *parts])
                cells[0] += "" if move.is_like_for_like else NOT_LIKE_FOR_LIKE
            rows.append([name, *cells])
        headers = ["", "Change", *(name.capitalize() for name in (*GROUPS, *further))]
        return Table(title, headers, rows, [bool(header) for header in headers], note=note)


def split_moves(moves: dict[str, Move]) -> list[Move]:
    return [moves[name] for name in MEASURES if name in moves and moves[name].split]


def when(case: Case, move: Move) -> str:
    return "today" if case.scenario is None else f"{case.scenario}, year {move.headline.horizon}"


def firm_name(firm: Row) -> str:
    return f"{firm['name']} ({firm['firm_id']})" if firm["name"] else str(firm["firm_id"])


def turnover(comparison: Comparison) -> str:
    stayed, left, came = (number(comparison.firms(part)) for part in ("stayed", "left", "came"))
    return f"Of the firms behind these figures, {stayed} stayed, {left} left and {came} came."


def _all(case: Case) -> Iterator[Move]:
    return (move for year in case.years.values() for move in year.values())


def _decimals(size: float, digits: int) -> int:
    """How many decimals show a number to so many significant digits."""
    wanted = digits - 1 - math.floor(math.log10(abs(size))) if size else 0
    return max(0, min(_MOST_DECIMALS, wanted))
