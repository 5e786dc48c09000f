"""SQL that turns cells into typed values, and accepts only what has one possible reading."""

from dataclasses import dataclass

from firmstress.inputs.layouts import Kind

_MISSING = "('', 'na', 'n/a', '#n/a', 'nan', 'null')"
_NUMBER = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"
_DATE = r"\d{4}-\d{1,2}-\d{1,2}([ T]\d.*)?"
_NUMERIC_TYPES = {"tinyint", "smallint", "integer", "bigint", "double"}

EXPECTED = {
    Kind.NUMBER: "a number, with a point for decimals and no separators or signs such as $ or %",
    Kind.WHOLE: "a whole number",
    Kind.DATE: "a date written like 2024-12-31",
    Kind.FLAG: "true or false",
}


@dataclass(frozen=True)
class Conversion:
    # NULL when the cell is missing or unreadable.
    value: str
    is_present: str


def convert(column: str, stored_type: str, kind: Kind) -> Conversion:
    text = f"trim(cast({column} as varchar))"
    if kind is Kind.TEXT:
        if stored_type in ("double", "float"):
            text = rf"regexp_replace(nullif({text}, 'nan'), '\.0$', '')"
        return Conversion(f"nullif({text}, '')", f"{text} <> ''")

    # Typed Parquet columns skip the trip through text, which dominates on a large registry.
    is_present = f"lower({text}) not in {_MISSING}"
    if kind is Kind.DATE:
        if stored_type == "date":
            return Conversion(column, f"{column} is not null")
        day = f"try_cast(regexp_extract({text}, '^[0-9-]+') as date)"
        return Conversion(f"if(regexp_full_match({text}, '{_DATE}'), {day}, null)", is_present)
    if kind is Kind.FLAG:
        return Conversion(f"try_cast({text} as boolean)", is_present)

    if stored_type in _NUMERIC_TYPES:
        number = f"cast({column} as double)"
        is_present = f"not isnan({number})"
    else:
        number = f"if(regexp_full_match({text}, '{_NUMBER}'), try_cast({text} as double), null)"
    if kind is Kind.WHOLE:
        whole = f"if({number} = round({number}), try_cast({number} as integer), null)"
        return Conversion(whole, is_present)
    return Conversion(f"if(isfinite({number}), {number}, null)", is_present)
