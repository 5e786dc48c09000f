"""The series and countries that need no column map, as two seeds list them."""

import csv
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from firmstress.warehouse.names import match_key
from firmstress.warehouse.project import project_dir


class Meaning(NamedTuple):
    """What a series is to us. seeds/_seeds.yml describes the fields."""

    variable: str
    format: str | None
    country: str | None
    measure: str


def known_meaning(publisher: str, names: Iterable[str]) -> Meaning | None:
    keys = ((publisher, match_key(name)) for name in names)
    return next((_series()[key] for key in keys if key in _series()), None)


def known_names(country: str) -> list[str]:
    """A country's name, other names and code, given any of them. Just that, if it is not listed."""
    return _countries().get(match_key(country), [country])


@cache
def _series() -> dict[tuple[str, str], Meaning]:
    return {
        (row["publisher"], match_key(name)): Meaning(
            row["variable"], row["format"] or None, row["country"] or None, row["measure"]
        )
        for row in _seed("macro_series")
        for name in row["series"].split("|")
    }


@cache
def _countries() -> dict[str, list[str]]:
    countries = [[*row["names"].split("|"), row["country"]] for row in _seed("macro_countries")]
    return {match_key(name): names for names in countries for name in names}


def _seed(name: str) -> list[dict[str, str]]:
    with (project_dir() / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
