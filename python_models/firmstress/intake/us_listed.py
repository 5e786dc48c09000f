"""Finds the public panel of US listed firms, and the Federal Reserve's tables beside it."""

from firmstress.intake.finding import Found, Search, visible
from firmstress.warehouse.errors import UserError

_FILES = (
    ("us_filings", "american_bankruptcy.csv", "the publisher's file of US listed firms"),
    ("fed_tables", "*Historic_Domestic.csv", "the Federal Reserve's domestic history"),
    ("fed_tables", "*Supervisory*Domestic.csv", "the Federal Reserve's domestic scenarios"),
)


def find(search: Search) -> Found:
    folder, found = search.folder, []
    for input_name, pattern, description in _FILES:
        paths = visible(folder, folder.glob(pattern))
        if not paths:
            raise UserError(f"{folder} has no file named {pattern}. Add {description} there.")
        found += [(input_name, path) for path in paths]
    return found
