"""Reads and applies the column map: the user's own column names, units and formats."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatch
from typing import Any

from firmstress.intake.conventions import DATE_ORDER, DECIMAL_MARK
from firmstress.intake.dates import EPOCHS
from firmstress.intake.headers import ALL_AMOUNTS, IGNORE, Headers, Instruction
from firmstress.intake.layouts import DENOMINATIONS, FILES, SQL_TYPES, Kind
from firmstress.intake.opening import Origin
from firmstress.intake.publishers import LAYOUTS
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name

# How a downloaded macro series is quoted, when that is not how our variable is.
SERIES_FORMATS = ("level", "inverse", "per_month")


def instruction_from(row: Mapping[str, Any]) -> Instruction:
    instruction = Instruction(
        input_name=plain_name(row["input"] or "statements"),
        your_column=row["your_column"] or "",
        column=row["column"] and plain_name(row["column"]),
        multiplier=row["multiplier"],
        format=row["format"] and plain_name(row["format"]),
        missing=row["missing"],
        file=row["file"] or "*",
        where=f"{row['source_file']}, row {row['source_row']}",
    )
    if problem := _problem(instruction):
        raise UserError(f"{instruction.where}: {problem}")
    return instruction


def headers_for(origin: Origin, instructions: Iterable[Instruction]) -> Headers:
    return Headers(LAYOUTS[origin.input_name], [e for e in instructions if applies(e, origin)])


def applies(instruction: Instruction, origin: Origin) -> bool:
    names: Sequence[str] = (origin.source_file, origin.source_file.rsplit("/", 1)[-1])
    return instruction.input_name == origin.input_name and any(
        fnmatch(name.lower(), instruction.file.lower()) for name in names
    )


def _problem(instruction: Instruction) -> str | None:
    if instruction.input_name not in FILES:
        return f"'{instruction.input_name}' is not an input. Use one of {', '.join(FILES)}."
    layout = FILES[instruction.input_name]
    formats = (*DECIMAL_MARK.options, *DATE_ORDER.options, *EPOCHS)
    formats += SERIES_FORMATS * (instruction.input_name == "macro")
    column = instruction.column
    if not instruction.your_column:
        return "your_column is empty. Give a column's name, or * for all amounts."
    if instruction.your_column == ALL_AMOUNTS and column:
        return "* stands for all amounts, so it cannot be renamed. Leave column empty."
    if instruction.format not in (None, *formats):
        return f"'{instruction.format}' is not a format. Use one of {', '.join(formats)}."
    if instruction.multiplier == 0:
        return "a multiplier of 0 would erase the column. Leave it empty for no change."
    kind = layout.columns.get(column or plain_name(instruction.your_column), Kind.NUMBER)
    if instruction.multiplier not in (None, 1) and SQL_TYPES[kind] != "double":
        return "only amounts and rates can have a multiplier. Leave it empty."
    if column and column not in (IGNORE, *DENOMINATIONS, *layout.columns):
        close = difflib.get_close_matches(column, layout.columns, n=1, cutoff=0.85)
        # Any other new name is welcome where further columns are read.
        if close or layout.further_columns == "ignored":
            choices = ", ".join(close or layout.columns)
            return f"'{column}' is not a column of {instruction.input_name}. Use: {choices}."
    return None
