"""Matches a file's header to the columns that its layout expects."""

import difflib
import re
from pathlib import Path

from firmstress.errors import UserError
from firmstress.inputs.layouts import Layout


def match_header(path: Path, header: list[str], layout: Layout) -> dict[str, int]:
    """The position of each named column, under its name in lower case with underscores."""
    positions: dict[str, int] = {}
    for position, written in enumerate(header):
        name = re.sub(r"\W+", "_", written.lower()).strip("_")
        if name in positions and (name in layout.columns or layout.has_variables):
            raise UserError(f"{path} has two columns named '{name}'. Remove or rename one.")
        if name:
            positions[name] = position

    for alternatives in layout.required:
        if not any(name in positions for name in alternatives):
            wanted = " or ".join(f"'{name}'" for name in alternatives)
            unknown = [name for name in positions if name not in layout.columns]
            close = difflib.get_close_matches(alternatives[0], unknown, n=1, cutoff=0.7)
            remedy = (
                f"Rename '{header[positions[close[0]]]}' if that is the one, or add it."
                if close
                else "Add it, with the column names in the first row."
            )
            raise UserError(f"{path} has no column {wanted}, which is required. {remedy}")
    return positions
