"""Finds an input's files in a folder."""

from collections.abc import Iterable
from pathlib import Path, PurePath
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from firmstress.intake.opening import STATISTICAL, SUFFIXES, stem_of
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name
from firmstress.warehouse.settings import Settings

# The input name of a file that is listed in `run_coverage` and not read.
UNRECOGNISED = "unrecognised"

# Windows leaves these in folders, hidden without a leading dot.
_SYSTEM_FILES = ("desktop.ini", "thumbs.db")

# Files, each after the name of the input that it holds.
Found = list[tuple[str, Path]]


class Search(NamedTuple):
    """Where a connector looks for a publisher's downloads."""

    session: DuckDBPyConnection
    folder: Path
    settings: Settings
    # The user's inputs that may lie beside the downloads, and the files already found as those.
    own_inputs: list[str]
    taken: set[Path]


def named(folder: Path, input_name: str) -> list[Path]:
    """The readable files of an input."""
    return readable(candidates(folder, input_name))


def candidates(folder: Path, input_name: str) -> list[Path]:
    """The files that are named after an input, or lie in its folder."""
    found = []
    for entry in folder.iterdir():
        if entry.is_dir() and plain_name(entry.name) == input_name:
            found += list(entry.rglob("*"))
        elif input_name in (plain_name(entry.stem), plain_name(stem_of(entry))):
            found.append(entry)
    return visible(folder, found)


def readable(paths: list[Path]) -> list[Path]:
    # Passing over a spreadsheet in another format would drop its rows without a word.
    for path in paths:
        if path.suffix.lower() == ".xlsb":
            raise UserError(
                f"{path} is in a format that is not read. "
                f"Save it as one of {', '.join(SUFFIXES)}, and move the original away."
            )
    tables = [p for p in paths if p.suffix.lower() in SUFFIXES and not is_readme(p)]
    exported = {p.with_suffix("") for p in tables if p.suffix.lower() not in STATISTICAL}
    # A data set beside its own export would count every row twice.
    return [
        p
        for p in tables
        if p.suffix.lower() not in STATISTICAL or p.with_suffix("") not in exported
    ]


def is_readme(path: PurePath) -> bool:
    return path.stem.lower() == "readme"


def visible(folder: Path, paths: Iterable[Path]) -> list[Path]:
    # Excel leaves a ~$ lock file beside an open workbook.
    return sorted(
        path
        for path in paths
        if path.is_file()
        and path.name.lower() not in _SYSTEM_FILES
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    )
