"""SQL that reads numbers as people write them."""

from collections.abc import Mapping

from duckdb import DuckDBPyRelation

from firmstress.intake.conventions import DECIMAL_MARK, Evidence
from firmstress.intake.layouts import Kind
from firmstress.intake.text import unless_missing

_CURRENCY = r"\b(usd|eur|gbp|cop|mxn|brl|clp|pen|ars|chf|dkk|sek|nok|pln|rub|jpy|cny|inr|cad|aud)"
_UNITS = {
    Kind.AMOUNT: rf"\b[a-z]{{1,3}}\$|\p{{Sc}}|{_CURRENCY}",
    Kind.NUMBER: rf"\b[a-z]{{1,3}}\$|\p{{Sc}}|{_CURRENCY}|%",
    Kind.FRACTION: "%",
    Kind.WHOLE: "^fy",
}
_MARKS = {"point": (r"\.", ","), "comma": (",", r"\.")}


def bare(text: str, kind: Kind) -> str:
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
    stripped = f"lower({text})"
    for pattern, replacement in steps:
        stripped = f"regexp_replace({stripped}, '{pattern}', '{replacement}', 'g')"
    stripped = unless_missing(f"trim({stripped})")
    return rf"if(regexp_full_match({text}, '-?[0-9]+([.,][0-9]+)?'), {text}, {stripped})"


def as_number(digits: str, decimal_mark: str) -> str:
    decimal, thousands = _MARKS[decimal_mark]
    joined = f"replace(replace({digits}, '{thousands[-1]}', ''), ' ', '')"
    number = f"try_cast(replace({joined}, '{decimal[-1]}', '.') as double)"
    return f"if({_reads(digits, decimal_mark)}, {number}, null)"


def survey(rows: DuckDBPyRelation, digits: Mapping[str, str]) -> dict[str, tuple[Evidence, bool]]:
    """Each column's evidence on its decimal mark, and whether all its cells are numbers."""
    if not digits:
        return {}
    readable = [
        f"{cell} as s{at}, {_reads(cell, 'point')} as p{at}, {_reads(cell, 'comma')} as q{at}"
        for at, cell in enumerate(digits.values())
    ]
    examples = [
        f"[min(if(p{at} and not q{at}, s{at}, null)), min(if(q{at} and not p{at}, s{at}, null)),"
        f" min(if(p{at} and q{at} and regexp_matches(s{at}, '[.,]'), s{at}, null)),"
        f" min(if(not p{at} and not q{at}, s{at}, null))]"
        for at in range(len(digits))
    ]
    found = rows.project(", ".join(readable)).aggregate(", ".join(examples)).fetchall()[0]
    return {
        name: (
            Evidence(
                {
                    mark: cell
                    for mark, cell in zip(DECIMAL_MARK.options, proofs, strict=True)
                    if cell
                },
                doubt,
            ),
            other is None,
        )
        for name, (*proofs, doubt, other) in zip(digits, found, strict=True)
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
