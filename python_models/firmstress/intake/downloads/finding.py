"""Finds the downloads of macro data in a folder, by what they hold."""

import re
from contextlib import suppress
from pathlib import Path

from firmstress.intake.downloads.known import known_meaning
from firmstress.intake.downloads.layouts import SGS_CODE, Header, header_of, is_history
from firmstress.intake.downloads.sheets import DAMAGE, SUFFIXES, Sheet, sheets_in
from firmstress.intake.finding import visible
from firmstress.intake.layouts import is_our_variable
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name
from firmstress.warehouse.settings import Settings

# The input names. A change to the second alone needs no model to be fitted again.
HISTORY, SCENARIOS = "macro_downloads", "fed_scenarios"
# A file that is named so and fits no layout is damaged, and must not be passed over.
_PUBLISHED_NAME = re.compile(
    r"API_.*_DS2_|WEO_Data|WEO[a-z]{3}\d{4}all|bcdata\.sgs|fredgraph"
    r"|.*(Historic|Supervisory.*)_Domestic",
    re.IGNORECASE,
)
_WORLD_BANK_NOTES = re.compile(r"Metadata_(Country|Indicator)_API_")


def find_downloads(
    folder: Path, settings: Settings, own: set[Path], of_others: set[Path]
) -> dict[Path, str | None]:
    """The input name of each download, or None for the notes that come with one.

    `own` are the files that are named as `macro` or `scenarios`, and `of_others` as other inputs.
    """
    nearby = {path for pattern in ("*", "*/*", "*/*/*") for path in folder.glob(pattern)}
    results = [Path(settings.out, name).resolve() for name in ("marts", "reports")]
    found: dict[Path, str | None] = {}
    for path in visible(folder, (nearby | own) - of_others):
        if _WORLD_BANK_NOTES.match(path.name):
            found[path] = None
        elif path.suffix.lower() not in SUFFIXES or set(results) & set(path.resolve().parents):
            continue
        elif name := _input_name(path, settings, path in own):
            found[path] = name
        elif _PUBLISHED_NAME.match(path.name) and path not in own:
            found[path] = HISTORY
    return found


def _input_name(path: Path, settings: Settings, is_named: bool) -> str | None:
    names = set()
    # Whichever input a broken file belongs to says what is wrong with it.
    with suppress(UserError, *DAMAGE):
        for sheet in sheets_in(path, settings):
            header = header_of(sheet)
            if header and not (is_named and _is_the_users(sheet, header)):
                names.add(SCENARIOS if _is_scenario(sheet, header) else HISTORY)
    return HISTORY if HISTORY in names else next(iter(names), None)


def _is_the_users(sheet: Sheet, header: Header) -> bool:
    """Whether a table called `macro` only happens to have the plain header of FRED or the SGS."""
    if header.publisher == "sgs":
        return not SGS_CODE.search(sheet.name)
    if header.publisher != "fred":
        return False
    codes = [cell for cell in header.cells[1:] if cell]
    if any(
        is_our_variable(plain_name(code)) and not known_meaning("fred", [code]) for code in codes
    ):
        return True
    return header.keys[0] == "date" and not known_meaning("fred", codes)


def _is_scenario(sheet: Sheet, header: Header) -> bool:
    if header.publisher != "fed":
        return False
    at = header.keys.index("scenarioname")
    return not any(is_history(row[at]) for row in sheet.rows() if len(row) > at)
