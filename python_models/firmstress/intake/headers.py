"""Matches a file's header to the columns that its layout expects."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from firmstress.intake.layouts import Kind, Layout
from firmstress.intake.notices import Log
from firmstress.warehouse.names import match_key, plain_name

IGNORE = "ignore"
ALL_AMOUNTS = "*"


@dataclass(frozen=True)
class Instruction:
    """A row of the user's `column_map`."""

    input_name: str
    your_column: str
    column: str | None
    multiplier: float | None
    format: str | None
    missing: str | None
    file: str
    where: str


@dataclass(frozen=True)
class Column:
    """A column found in a file: where it is, what it holds and how to read it."""

    position: int
    written: str
    kind: Kind
    is_known: bool
    multiplier: float
    format: str | None
    # What the user said stands for "missing" in it.
    missing: tuple[str, ...]


class Headers:
    """Matches headers to one layout, following the user's column map."""

    def __init__(self, layout: Layout, instructions: Iterable[Instruction] = ()) -> None:
        self.layout = layout
        self._instructions = list(instructions)
        self._about: dict[str, list[Instruction]] = {}
        for each in self._instructions:
            key = (
                each.your_column if each.your_column == ALL_AMOUNTS else match_key(each.your_column)
            )
            self._about.setdefault(key, []).append(each)
        self._names = {match_key(name): name for names in layout.required for name in names}
        self._names |= {match_key(name): name for name in layout.columns}
        if layout.headers:
            self._names = {
                match_key(header): name for name, own in layout.headers.items() for header in own
            }
        self._names |= {
            match_key(each.your_column): each.column for each in self._instructions if each.column
        }

    def recognise(self, row: Sequence[str]) -> int:
        """Count the known column names among a row's cells."""
        return len({self.our_name(cell) for cell in row} - {None})

    def fits(self, header: Sequence[str]) -> bool:
        """Whether the header has every required column."""
        names = set(map(self.our_name, header))
        return all(names.intersection(alternatives) for alternatives in self.layout.required)

    def match(self, where: str, header: Sequence[str], log: Log) -> dict[str, Column]:
        """Match the header's cells to our column names, and refuse it if it lacks one."""
        columns: dict[str, Column] = {}
        for position, written in enumerate(header):
            name = self.our_name(written) or plain_name(written)
            if name in ("", IGNORE):
                continue
            is_known = name in self.layout.columns
            if name in columns and (is_known or self.layout.further_columns != "ignored"):
                log.refuse(
                    f"{where} has two columns for '{name}': {columns[name].written!r} and "
                    f"{written!r}. Remove or rename one."
                )
                continue
            kind = self.layout.columns.get(name, Kind.NUMBER)
            columns[name] = Column(
                position, written, kind, is_known, *self._told(written, name, kind)
            )

        for alternatives in self.layout.required:
            if not any(name in columns for name in alternatives):
                log.refuse(missing_column(where, alternatives, columns))
        # A file may leave these out, but a near miss is a typing error and no amendment.
        for name in self.layout.required_once:
            if name not in columns and _near_miss(name, columns, cutoff=0.85):
                log.refuse(missing_column(where, (name,), columns))
        return columns

    def our_name(self, written: str) -> str | None:
        """The name that the layout or the column map has for a header, if any."""
        if self.layout.headers:
            # Some exports add the XBRL name: "Total de activos (Assets)".
            written = re.sub(r"\([A-Z][A-Za-z]+\)\s*$", "", written)
        return self._names.get(match_key(written))

    def _told(
        self, written: str, name: str, kind: Kind
    ) -> tuple[float, str | None, tuple[str, ...]]:
        keys = dict.fromkeys((match_key(written), match_key(name)))
        for_all = self._about.get(ALL_AMOUNTS, [])
        own = [each for key in keys for each in self._about.get(key, [])]
        multiplier, told_format = 1.0, None
        for each in for_all + own if kind is Kind.AMOUNT else own:
            multiplier *= each.multiplier or 1
            told_format = each.format or told_format
        return multiplier, told_format, tuple(e.missing for e in for_all + own if e.missing)


def missing_column(where: str, alternatives: Sequence[str], columns: dict[str, Column]) -> str:
    wanted = " or ".join(f"'{name}'" for name in alternatives)
    close = _near_miss(alternatives[0], columns, cutoff=0.7)
    remedy = f"If {close!r} is the one, rename it" if close else "Add it"
    return (
        f"{where} has no column {wanted}, which is required. "
        f"{remedy}, or give your own name for it in column_map.csv."
    )


def _near_miss(name: str, columns: dict[str, Column], cutoff: float) -> str | None:
    unknown = [other for other, column in columns.items() if not column.is_known]
    close = difflib.get_close_matches(name, unknown, n=1, cutoff=cutoff)
    return columns[close[0]].written if close else None
