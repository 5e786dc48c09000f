"""Finds the public panel of US listed firms."""

from firmstress.intake.finding import Found, Search
from firmstress.warehouse.errors import UserError


def find(search: Search) -> Found:
    path = search.folder / "american_bankruptcy.csv"
    if not path.is_file():
        raise UserError(
            f"{search.folder} has no file named {path.name}. "
            "Add the publisher's file of US listed firms there."
        )
    return [("us_filings", path)]
