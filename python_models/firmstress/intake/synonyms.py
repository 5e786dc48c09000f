"""The names that others commonly give to our columns, as seeds/column_names.csv lists them."""

import csv
import re
from functools import cache

from firmstress.intake.layouts import DENOMINATIONS, FILES
from firmstress.warehouse.names import match_key
from firmstress.warehouse.project import project_dir


def usual_meaning(input_name: str, header: str) -> str | None:
    """The column of this input that a header most likely means."""
    return next(iter(usual_meanings(input_name, header)), None)


def usual_meanings(input_name: str, header: str) -> dict[str, int]:
    """Each column that a header may mean, with its rank among that column's names."""
    ours = (*FILES[input_name].columns, *DENOMINATIONS)
    # Vendors add the unit and the year: "Total assets\nth EUR Last avail. yr".
    shortened = re.sub(r"\(.*?\)|\[.*?]|\n.*|\b(in|en|em|th|m) [A-Z]{3}\b.*", "", header)
    for spelling in (header, shortened):
        found = _names().get(match_key(spelling), {})
        if meant := {column: rank for column, rank in found.items() if column in ours}:
            return meant
    return {}


@cache
def _names() -> dict[str, dict[str, int]]:
    names: dict[str, dict[str, int]] = {}
    with (project_dir() / "seeds" / "column_names.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            column = row.pop("column")
            for rank, name in enumerate([column, *"|".join(row.values()).split("|")]):
                if name:
                    names.setdefault(match_key(name), {}).setdefault(column, rank)
    return names
