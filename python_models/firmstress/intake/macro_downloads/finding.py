"""Finds the downloads of macro data in a folder, by what they hold."""

import re
from contextlib import suppress
from pathlib import Path, PurePath

from firmstress.intake import dates
from firmstress.intake.finding import visible
from firmstress.intake.layouts import FILES, INSTRUCTIONS, is_our_variable
from firmstress.intake.macro_downloads.known import known_meaning
from firmstress.intake.macro_downloads.layouts import SGS_CODE, Header, header_of, is_history
from firmstress.intake.macro_downloads.sheets import DAMAGE, SUFFIXES, Sheet, sheets_in
from firmstress.intake.opening import stem_of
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


def find_downloads(folder: Path, settings: Settings) -> dict[Path, str | None]:
    """The input name of each download, or None for the notes that come with one."""
    nearby = {path for pattern in ("*", "*/*", "*/*/*") for path in folder.glob(pattern)}
    results = {Path(settings.out, name).resolve() for name in ("marts", "reports")}
    found: dict[Path, str | None] = {}
    for path in visible(folder, nearby):
        names = input_names(path.relative_to(folder))
        if names - {"macro", "scenarios"} or path.suffix.lower() not in SUFFIXES:
            continue
        if _WORLD_BANK_NOTES.match(path.name):
            found[path] = None
        elif results.intersection(path.resolve().parents):
            continue
        elif name := _input_name(path, settings, is_named=bool(names)):
            found[path] = name
        elif _PUBLISHED_NAME.match(path.name) and not names:
            found[path] = HISTORY
    return found


def input_names(path: PurePath) -> set[str]:
    """The inputs that a file in the data folder is named after, or lies in the folder of."""
    return set(map(plain_name, (*path.parts[:-1], stem_of(path)))) & {*FILES, *INSTRUCTIONS}


def _input_name(path: Path, settings: Settings, is_named: bool) -> str | None:
    names = set()
    # Whichever input a broken file belongs to says what is wrong with it.
    with suppress(UserError, *DAMAGE):
        for sheet in sheets_in(path, settings):
            header = header_of(sheet)
            if header and not _is_the_users(sheet, header, is_named):
                names.add(SCENARIOS if _is_scenario(sheet, header) else HISTORY)
    return HISTORY if HISTORY in names else next(iter(names), None)


def _is_the_users(sheet: Sheet, header: Header, is_named: bool) -> bool:
    """Whether a table only happens to have the plain header of FRED or the SGS."""
    codes = [cell for cell in header.cells[1:] if cell]
    if header.publisher == "sgs" and not SGS_CODE.search(sheet.name):
        return is_named or not _has_a_row_per_date(sheet, header)
    if header.publisher != "fred":
        return False
    unknown = [code for code in codes if not known_meaning("fred", [code])]
    if is_named and any(is_our_variable(plain_name(code)) for code in unknown):
        return True
    is_doubtful = header.keys[0] == "date" and unknown == codes
    return is_doubtful and (is_named or not _has_a_row_per_date(sheet, header))


def _has_a_row_per_date(sheet: Sheet, header: Header) -> bool:
    days = [row[0] for row in sheet.top[header.row + 1 :] if row]
    return len(set(days)) == len(days) > 0 and all(map(dates.readings, days))


def _is_scenario(sheet: Sheet, header: Header) -> bool:
    if header.publisher != "fed":
        return False
    at = header.keys.index("scenarioname")
    return not any(is_history(row[at]) for row in sheet.rows() if len(row) > at)
