"""The comparison on one screen."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from firmstress.compare.comparison import Case, Comparison
from firmstress.compare.sets import PublishedSet
from firmstress.compare.writing import (
    NOT_LIKE_FOR_LIKE,
    SHORT_LABELS,
    Writer,
    firm_name,
    split_moves,
    turnover,
    when,
)
from firmstress.report.words import shorten_in_ascii, with_ascii_signs

_WIDTH, _MARGIN = 100, 11
_LINES_OF_A_TOPIC = 2
_MOVERS = 3
_LONGEST_NAME = 32


def summarise(comparison: Comparison) -> str:
    writer, cases = Writer(comparison), [comparison.today, *comparison.shared[:1]]
    others = [_short(case.scenario or "") for case in comparison.shared[1:]]
    further = _wrap("", f"The page also has {_short(', '.join(others), 75)}.", 0) if others else []
    paragraphs = [
        [
            _heading("Old", comparison.old),
            _heading("New", comparison.new),
            *(line for each in comparison.changes.items() for line in _topic(*each)),
            *(line for each in comparison.cautions for line in _wrap("Caution:", each)),
        ],
        [
            *_headlines(cases, writer),
            *(
                line
                for each in comparison.caveats
                for line in _wrap(NOT_LIKE_FOR_LIKE, f"Not like for like. {each.text}", 2)
            ),
        ],
        [turnover(comparison), *_parts(cases, writer), *_movers(cases, writer), *further],
    ]
    return "\n\n".join("\n".join(map(_printable, lines)) for lines in paragraphs if lines)


def _heading(side: str, results: PublishedSet) -> str:
    synthetic = ", SYNTHETIC DATA" if results.is_synthetic else ""
    return f"{side + ':':{_MARGIN}}{results.folder}, published {results.published_at}{synthetic}"


def _topic(topic: str, phrases: Sequence[str]) -> list[str]:
    """As many of the phrases as fit, and how many more the page has."""
    for count in range(min(len(phrases), _WIDTH), 0, -1):
        more = [f"and {len(phrases) - count} more on the page"] if count < len(phrases) else []
        lines = _wrap(f"{topic}:", "; ".join([*phrases[:count], *more]))
        if len(lines) <= _LINES_OF_A_TOPIC:
            return lines
    text = f"{_short(phrases[0], _WIDTH)}; the page has the rest" if phrases else "no change"
    return _wrap(f"{topic}:", text)


def _headlines(cases: Sequence[Case], writer: Writer) -> Iterator[str]:
    quoted = [case.quoted() for case in cases]
    labels = {name: move.headline.label for each in quoted[::-1] for name, move in each.items()}
    if not labels:
        return
    rows = [[f"Amounts in {writer.unit}", *["Old", "New", "Change"] * len(cases)]]
    for name, label in labels.items():
        cells = [writer.values(each[name]) if name in each else [""] * 3 for each in quoted]
        rows.append([label, *(cell for three in cells for cell in three)])
    titles = ["Today"]
    if len(cases) > 1:
        years = [move.headline.horizon for move in quoted[1].values()]
        titles.append(f"{_short(cases[1].scenario or '')}, year {years[0]}")
        for row, year in zip(rows[1:], years, strict=False):
            row[0] += "" if year == years[0] else f" (year {year})"
    widths = _widths(rows)
    spans = [sum(widths[place : place + 3]) + 4 for place in range(1, len(widths), 3)]
    yield _line(["", *titles], [widths[0], *spans])
    yield from (_line(row, widths) for row in rows)


def _parts(cases: Sequence[Case], writer: Writer) -> Iterator[str]:
    moves = [
        (f"{SHORT_LABELS[move.headline.measure]}, {_short(when(case, move), 42)}", move)
        for case in cases
        for move in split_moves(case.quoted())
    ]
    table = writer.parts("", moves)
    rows = [table.headers, *([str(cell) for cell in row] for row in table.rows)]
    return (_line(row, _widths(rows)) for row in rows if table.rows)


def _movers(cases: Sequence[Case], writer: Writer) -> Iterator[str]:
    """Each measure's largest movers today, or under the scenario if none moved today."""
    for measure, label in SHORT_LABELS.items():
        for case in cases:
            move = case.quoted().get(measure)
            if move and move.split and (firms := move.split.movers[:_MOVERS]):
                sizes = writer.differences(move, [firm["contribution"] for firm in firms])
                named = [
                    f"{_short(firm['name'] or firm_name(firm))} {size}"
                    + ("" if firm["part"] == "stayed" else f" ({firm['part']})")
                    for firm, size in zip(firms, sizes, strict=True)
                ]
                text = f"{label}, {_short(when(case, move), 42)}: {'; '.join(named)}"
                yield from _wrap("Movers:", text)
                break


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(len, column)) for column in zip(*rows, strict=True)]


def _line(cells: Sequence[str], widths: Sequence[int]) -> str:
    rest = [cell.rjust(width) for cell, width in zip(cells[1:], widths[1:], strict=True)]
    return "  ".join([cells[0].ljust(widths[0]), *rest]).rstrip()


def _wrap(head: str, text: str, margin: int = _MARGIN) -> list[str]:
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=head.ljust(margin),
        subsequent_indent=" " * margin,
        break_on_hyphens=False,
    )


def _short(text: str, most: int = _LONGEST_NAME) -> str:
    return shorten_in_ascii(text, most)


def _printable(line: str) -> str:
    """A line without the control characters of users' names, which a terminal would obey."""
    plain = "".join(" " if unicodedata.category(each) == "Cc" else each for each in line)
    return with_ascii_signs(plain)
