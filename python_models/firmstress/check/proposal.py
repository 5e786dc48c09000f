"""Proposes a column map for headers that are not ours. Nothing applies it until it is written."""

import csv
import difflib
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from firmstress.intake import Origin
from firmstress.intake.layouts import DENOMINATIONS, FILES
from firmstress.intake.manifest import Matched
from firmstress.intake.synonyms import usual_meanings
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import match_key

_ALSO_NAMES = ("company", "firm", "empresa", "companhia", "entreprise", "societe", "unternehmen")
_LONG = re.compile("long|largo|lang|lt|non|03251")


class Proposal(NamedTuple):
    """A row of `column_map`."""

    your_column: str
    column: str
    input: str


def propose(tables: Sequence[Matched]) -> list[Proposal]:
    proposals: dict[tuple[str, str], Proposal] = {}
    for each in tables:
        input_name = each.origin.input_name
        chosen = _guesses(input_name, each) if input_name in FILES else {}
        for name in filter(chosen.__contains__, each.columns):
            written = " ".join(each.columns[name].written.split())
            proposals.setdefault((input_name, name), Proposal(written, chosen[name], input_name))
    return list(proposals.values())


def _guesses(input_name: str, each: Matched) -> dict[str, str]:
    """Our column for each of a table's unknown ones that likely means it."""
    free = [name for name in FILES[input_name].columns if name not in each.columns]
    unknown = {name: column for name, column in each.columns.items() if not column.is_known}
    candidates = []
    for name, column in unknown.items():
        meant = usual_meanings(input_name, column.written)
        # A slip of the keyboard ranks after any known name.
        close = dict.fromkeys(difflib.get_close_matches(name, free, n=1, cutoff=0.9), 999)
        candidates += [
            (rank, column.position, ours, name) for ours, rank in (meant or close).items()
        ]
    # Each of our columns goes to its likeliest header.
    chosen: dict[str, str] = {}
    for _, _, ours, name in sorted(candidates):
        if ours in free and ours not in (*DENOMINATIONS, *chosen.values()):
            chosen.setdefault(name, ours)
    # "Company" is the identifier only for want of a better one.
    for _, _, ours, name in sorted(candidates):
        is_name = ours == "firm_id" and match_key(name) in _ALSO_NAMES and name not in chosen
        if is_name and "name" in free and "name" not in chosen.values():
            chosen[name] = "name"
    if "firm_id" in free and "firm_id" not in chosen.values():
        chosen = {name: "firm_id" if ours == "name" else ours for name, ours in chosen.items()}
    # All debt may stand for long-term debt only where the short-term part is not given too.
    if "short_term_debt" in (*chosen.values(), *each.columns):
        chosen = {n: c for n, c in chosen.items() if c != "long_term_debt" or _LONG.search(n)}
    return chosen


def as_csv(proposals: Sequence[Proposal]) -> str:
    text = io.StringIO()
    # A header is matched without its punctuation, so a mark keeps a formula from running.
    rows = [(("'" * p.your_column.startswith(tuple("=+-@"))) + p[0], *p[1:]) for p in proposals]
    csv.writer(text, lineterminator="\n").writerows([Proposal._fields, *rows])
    return text.getvalue()


def write_map(folder: Path, files: Sequence[Origin], proposals: Sequence[Proposal]) -> Path:
    """Write the proposals as the folder's column map, unless it has one."""
    path = folder / "column_map.csv"
    existing = [origin.location for origin in files if origin.input_name == "column_map"]
    if existing or path.exists():
        raise UserError(
            f"{existing[0] if existing else path} is your own map, and is not overwritten. "
            f"Add these rows to it:\n{as_csv(proposals)}".rstrip()
        )
    try:
        # The byte-order mark makes a spreadsheet show accents rightly.
        with path.open("x", encoding="utf-8-sig") as file:
            file.write(as_csv(proposals))
    except OSError as failure:
        raise UserError(f"Cannot write {path}: {failure}. Save the rows there yourself.") from None
    return path
