"""SQL that tidies a cell's text, and knows how people write "missing"."""

from firmstress.intake.tables import literal

_NEVER_A_NAME = ("", "n/a", "#n/a", "#n/a n/a", "null", r"\n", "(blank)")
_MISSING = (
    *_NEVER_A_NAME,
    *("na", "n.a.", "n.a", "<na>", "nan", "nat", "none", "missing", "?", ".", "..", "..."),
    *("-", "--", "\N{EN DASH}", "\N{EM DASH}", "nd", "n.d.", "n.d", "n/d", "#n/d", "s/d"),
)
# Vendors' and statistical offices' marks, which in a column of text could be a grade or a code.
_NO_NUMBER = (
    r"#n/a .*|@na|\$\$er.*|n[./ ]?[acdmrsv]\.?|k\. ?a\.|s\. ?[oi]\.|\.[a-z_]|[:\x{2026}]|-{3,}"
    r"|not (available|applicable|reported|meaningful|disclosed)|unknown|\x{43d}/\x{434}"
)
_TRUE = ("true", "t", "yes", "y", "1", "si", "sí", "verdadero")
_FALSE = ("false", "f", "no", "n", "0", "falso")
# Spaces of every width, and the invisible characters that exports leave around text.
_PADDING = r"[\pZ\pC]+"


def tidy(text: str, *, is_name: bool = False) -> str:
    """SQL that trims a cell's text, and gives NULL when it is missing."""
    trimmed = f"regexp_replace({text}, '^{_PADDING}|{_PADDING}$', '', 'g')"
    # ="007" is how a CSV file asks a spreadsheet to keep leading zeros.
    unwrapped = rf"""regexp_replace({trimmed}, '^="([^"]*)"$', '\1')"""
    tidied = _unless_among(f"nfc_normalize({unwrapped})", _NEVER_A_NAME if is_name else _MISSING)
    # Most cells need nothing, and one match is far cheaper than finding that out step by step.
    return f"if(regexp_full_match({text}, '[!-<>-~]*[0-9]'), {text}, {tidied})"


def _unless_among(text: str, spellings: tuple[str, ...]) -> str:
    return f"if(lower({text}) in {_listed(spellings)}, null, {text})"


def unless_no_number(text: str) -> str:
    """SQL that gives NULL for any mark of a missing number. `text` is in lower case."""
    is_mark = f"{text} in {_listed(_MISSING)} or regexp_full_match({text}, '{_NO_NUMBER}')"
    return f"if({is_mark}, null, {text})"


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def as_flag(text: str) -> str:
    return (
        f"case when lower({text}) in {_listed(_TRUE)} then true "
        f"when lower({text}) in {_listed(_FALSE)} then false end"
    )


def _listed(words: tuple[str, ...]) -> str:
    return f"({', '.join(map(literal, words))})"
