"""SQL that reads numbers as people write them."""

from collections.abc import Sequence
from typing import NamedTuple

from duckdb import DuckDBPyRelation

from firmstress.intake.conventions import DECIMAL_MARK, Evidence
from firmstress.intake.layouts import Kind
from firmstress.intake.tables import NO_NUMBER, StoredColumn, listed
from firmstress.intake.text import tidy, unless_no_number

_CURRENCY = r"\b(usd|eur|gbp|cop|mxn|brl|clp|pen|ars|chf|dkk|sek|nok|pln|rub|jpy|cny|inr|cad|aud)"
CURRENCY_SIGN = rf"\b[a-z]{{1,3}}\$|\p{{Sc}}|{_CURRENCY}"
_BASIS_POINTS = r"(bps?|pbs?|basis points?)$"
_UNITS = {
    Kind.AMOUNT: CURRENCY_SIGN,
    Kind.NUMBER: rf"{CURRENCY_SIGN}|%|pp$|{_BASIS_POINTS}",
    Kind.FRACTION: "%",
    Kind.WHOLE: "^fy",
    Kind.YEAR: "^fy",
}
_MARKS = {"point": (r"\.", ","), "comma": (",", r"\.")}


class Survey(NamedTuple):
    """A column's evidence on its decimal mark, and how many of its texts are numbers, and not."""

    evidence: Evidence = Evidence({}, None)
    numbers: int = 0
    others: int = 0


def cells(columns: Sequence[tuple[StoredColumn, str, float]]) -> str:
    """SQL for a list of a row's cells, given each column with its decimal mark and multiplier.

    They go through their steps as one list, so that a wide table is still a short query.
    """
    stored = [each for each, _, _ in columns]
    parts = (
        _typed_list(["null" if each.is_all_numbers else each.text for each in stored], "varchar"),
        _typed_list([each.number.replace(NO_NUMBER, "null") for each in stored], "double"),
        _typed_list([each.sign or "null" for each in stored], "varchar"),
        f"cast('{[int(mark == 'comma') for _, mark, _ in columns]}' as integer[])",
        f"cast('{[abs(multiplier) for _, _, multiplier in columns]}' as double[])",
    )
    return f"""list_transform(list_zip({", ".join(parts)}), lambda cell: {{
        text: if(cell[2] is null, {tidy("cell[1]")}, null),
        stored: cell[2], sign: cell[3], has_comma: cell[4] = 1, multiplier: cell[5]
    }})"""


def _typed_list(parts: list[str], sql_type: str) -> str:
    return f"cast({listed(parts) if set(parts) != {'null'} else '[]'} as {sql_type}[])"


def digits(row: str, kind: Kind) -> str:
    """SQL that strips the text of each of a list of `cells` to its sign, digits and marks."""
    return f"list_transform({row}, lambda cell: {_bare('cell.text', kind)})"


def read(row: str, kind: Kind) -> str:
    """SQL that gives each of a list of `cells` its `value`, and whether it `is_present`."""
    comma, point = (_as_number("cell.digits", mark) for mark in ("comma", "point"))
    stored, written = "cell.stored", f"if(cell.has_comma, {comma}, {point})"
    # A multiplier is how a user says the unit, and then a cell's own mark changes nothing.
    if kind is Kind.NUMBER:
        stored = (
            f"if(cell.sign = '%' and cell.multiplier != 100, round({stored} * 100, 12), {stored})"
        )
        hundredths = f"regexp_matches(lower(cell.text), '{_BASIS_POINTS}')"
    else:
        hundredths = "contains(cell.text, '%')"
    if kind in (Kind.NUMBER, Kind.FRACTION):
        written += f" / if(cell.multiplier = 1 and {hundredths}, 100, 1)"
    stripped = f"lambda cell: struct_insert(cell, digits := {_bare('cell.text', kind)})"
    return f"""list_transform(list_transform({row}, {stripped}), lambda cell: {{
        value: coalesce({stored}, {written}),
        is_present: cell.stored is not null or cell.digits is not null
    }})"""


def _bare(text: str, kind: Kind) -> str:
    """SQL that strips a cell to a sign, digits and separators.

    Units are removed, and any kind of minus is put first.
    """
    steps = (
        (_UNITS[kind], ""),
        (r"[\pZ\x{2019}'']+", " "),
        (r"[\x{2212}\x{2013}]", "-"),
        (r"^ *\( *(.*?) *\) *$|^ *([^ ].*?) *- *$", r"-\1\2"),
        (r"^ *([+-]) +", r"\1"),
    )
    stripped = unless_no_number(f"lower({text})")
    for pattern, replacement in steps:
        stripped = f"regexp_replace({stripped}, '{pattern}', '{replacement}', 'g')"
    stripped = f"nullif(regexp_replace(trim({stripped}), '^-*$', ''), '')"
    return rf"if(regexp_full_match({text}, '-?[0-9]+([.,][0-9]+)?'), {text}, {stripped})"


def _as_number(digits: str, decimal_mark: str) -> str:
    decimal, thousands = _MARKS[decimal_mark]
    joined = f"replace(replace({digits}, '{thousands[-1]}', ''), ' ', '')"
    number = f"try_cast(replace({joined}, '{decimal[-1]}', '.') as double)"
    return f"if({_reads(digits, decimal_mark)}, {number}, null)"


def survey(rows: DuckDBPyRelation, digits: str) -> dict[int, Survey]:
    """Survey the columns whose cells are in the SQL list `digits`, by their place in it."""
    # A row per cell, so that the query does not grow with the number of columns.
    cells = rows.project(f"{digits} as row").project(
        "unnest(row) as s, unnest(range(len(row))) as place"
    )
    found = (
        cells.filter("s is not null")
        .project(f"*, {_reads('s', 'point')} as p, {_reads('s', 'comma')} as q")
        .aggregate(
            """
            place, min(s) filter (p and not q), min(s) filter (q and not p),
            min(s) filter (p and q and regexp_matches(s, '[.,]')),
            count(*) filter (p or q), count(*) filter (not p and not q)
        """,
            "place",
        )
    )
    return {
        place: Survey(
            Evidence(
                {m: cell for m, cell in zip(DECIMAL_MARK.options, proofs, strict=True) if cell},
                doubt,
            ),
            numbers,
            others,
        )
        for place, *proofs, doubt, numbers, others in found.fetchall()
    }


def _reads(digits: str, decimal_mark: str) -> str:
    decimal, thousands = _MARKS[decimal_mark]
    groups = (
        r"\d+",
        rf"[1-9]\d{{0,2}}(({thousands}\d{{3}})+|( \d{{3}})+)",
        # Lakhs and crores: 12,34,567.
        rf"[1-9]\d?({thousands}\d\d)+{thousands}\d{{3}}" if decimal_mark == "point" else r"\d",
    )
    number = rf"[+-]?(({'|'.join(groups)})({decimal}\d*)?|{decimal}\d+)(e[+-]?\d+)?"
    return f"regexp_full_match({digits}, '{number}')"
