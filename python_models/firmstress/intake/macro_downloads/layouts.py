"""Tells from a sheet's first rows whose download it is."""

import re
from typing import NamedTuple

from firmstress.intake.macro_downloads.sheets import Sheet
from firmstress.warehouse.names import match_key

# In the order in which they give way to each other. The Federal Reserve's history is first because
# its scenarios continue it, and the IMF's is last because its figures are the least final.
PUBLISHERS = {
    "fed": "the Federal Reserve",
    "sgs": "the Banco Central do Brasil",
    "fred": "FRED",
    "world_bank": "the World Bank",
    "imf": "the IMF",
}
FRED_CODE = re.compile(r"[A-Z][A-Z0-9_]*")
SGS_CODE = re.compile(r"sgs[._ -]?(\d+)", re.IGNORECASE)


class Header(NamedTuple):
    """A download's header, with its cells as written and as keys."""

    publisher: str
    # From 0.
    row: int
    cells: list[str]
    keys: list[str]


def header_of(sheet: Sheet) -> Header | None:
    for at, row in enumerate(sheet.top):
        cells = [cell.strip() for cell in row]
        keys = [match_key(cell) for cell in cells]
        if publisher := _publisher([cell for cell in cells if cell], [key for key in keys if key]):
            return Header(publisher, at, cells, keys)
    return None


def _publisher(cells: list[str], keys: list[str]) -> str | None:
    if {"scenarioname", "date"} <= set(keys) and any("realgdpgrowth" in key for key in keys):
        return "fed"
    if {"countryname", "countrycode"} <= set(keys) and {"indicatorcode", "seriescode"} & set(keys):
        return "world_bank"
    if {"subjectdescriptor", "units"} <= set(keys) and {"country", "countrygroupname"} & set(keys):
        return "imf"
    if keys == ["data", "valor"]:
        return "sgs"
    if len(cells) > 1 and cells[0] in ("observation_date", "DATE"):
        return "fred" if all(map(FRED_CODE.fullmatch, cells[1:])) else None
    return None


def is_history(scenario_name: str) -> bool:
    """Whether a row of the Federal Reserve's tables is what happened."""
    return match_key(scenario_name) in ("actual", "historic", "historical")
