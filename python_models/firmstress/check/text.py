"""Puts an examination into words."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from firmstress.check.examination import Examination
from firmstress.check.outlook import Size
from firmstress.check.proposal import as_csv
from firmstress.intake import macro_downloads
from firmstress.intake.conversion import unit_name
from firmstress.intake.finding import UNRECOGNISED
from firmstress.intake.layouts import DENOMINATIONS
from firmstress.intake.manifest import Matched
from firmstress.warehouse.names import match_key
from firmstress.warehouse.settings import Settings

_WIDTH, _MOST_NAMES = 100, 20
_DOWNLOADS = {macro_downloads.HISTORY: "macro", macro_downloads.SCENARIOS: "scenarios"}


def as_text(found: Examination, settings: Settings) -> str:
    checks = [
        each.sentence()
        for each in found.failures
        if not each.is_critical and not each.name.startswith("inputs.")
    ]
    lacking = [each for each in found.results if each.lacks]
    best = {each.lacks: each.name for each in reversed(lacking)}
    parts = {
        "Files": list(_files(found, settings)),
        "How they were read": _items(found.notes),
        "Problems, which stop a build": _items(found.problems),
        "Warnings": _items([*found.warnings, *checks]),
        "A build would give": _items(each.name for each in found.results if not each.lacks),
        "It would add most to supply": _items(
            f"{best[lacks]}: {lacks}."
            for lacks in list(dict.fromkeys(e.lacks for e in lacking))[:2]
        ),
        "A column map that may fit. Check it, and save it with --write-map": (
            textwrap.indent(as_csv(found.proposals), "  ").splitlines() if found.proposals else []
        ),
    }
    verdict = "A build would accept these inputs."
    if found.problems:
        verdict = f"A build would refuse these inputs, for {len(found.problems)} problem(s)."
    sections = ["\n".join([f"{title}:", *lines]) for title, lines in parts.items() if lines]
    # A file's text must not steer the terminal.
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", "\n\n".join([*sections, verdict]))


def _files(found: Examination, settings: Settings) -> Iterator[str]:
    sizes = {size.source_file: size for size in found.sizes}
    multiple = found.denomination.unit or settings.amount_multiple
    currency = found.denomination.currency or settings.currency
    unit = f" {unit_name(multiple)}" * (multiple != 1) + f" {currency}" * bool(currency)
    for each in found.tables:
        name = each.origin.source_file + each.sheet
        yield _wrapped(
            f"{name}: {each.origin.input_name}, with {each.table.shape or 'a row per record'}", 2
        )
        yield from (_wrapped(line, 6) for line in _columns(each))
        if size := sizes.pop(name, None):
            yield _wrapped(_size(size, unit), 6)
    # A publisher's downloads have no header to match.
    yield from (_wrapped(f"{name}: {_size(size, unit)}", 2) for name, size in sizes.items())
    for file in found.files:
        if holds := _DOWNLOADS.get(file.input_name):
            yield _wrapped(f"{file.source_file}: {holds}, as downloaded", 2)
    if unread := [each.source_file for each in found.files if each.input_name == UNRECOGNISED]:
        yield _wrapped(f"Not read: {_few(unread)}", 2)


def _size(size: Size, unit: str) -> str:
    digits = 0 if size.total_assets >= 100 else 2
    years = " to ".join(map(str, dict.fromkeys((size.first_year, size.last_year))))
    return (
        f"{size.firms:,} firm(s), fiscal {years}, with total assets "
        f"of {size.total_assets:,.{digits}f}{unit} in {size.last_year}"
    )


def _columns(table: Matched) -> Iterator[str]:
    known: list[str] = []
    further: list[str] = []
    for name, column in table.columns.items():
        written = " ".join(column.written.split())
        reading = name if match_key(written) == match_key(name) else f"{written} as {name}"
        reading += f" times {column.multiplier:g}" * (column.multiplier != 1)
        (known if column.is_known or name in DENOMINATIONS else further).append(reading)
    if known:
        yield f"Columns: {', '.join(known)}"
    if further:
        has_variables = table.origin.input_name in ("macro", "scenarios")
        yield f"{'Variables' if has_variables else 'Other columns'}: {_few(further)}"


def _few(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(name[:40] for name in names[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)


def _items(texts: Iterable[str]) -> list[str]:
    return [_wrapped(f"- {text}", 2) for text in texts]


def _wrapped(text: str, indent: int) -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 2),
        break_long_words=False,
        break_on_hyphens=False,
    )
