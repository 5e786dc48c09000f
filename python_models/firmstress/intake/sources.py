"""Which files each source reads."""

import difflib
from pathlib import Path, PurePosixPath

from duckdb import DuckDBPyConnection

from firmstress.intake.connectors import CONNECTORS
from firmstress.intake.finding import UNRECOGNISED, Search, candidates, is_readme, named, visible
from firmstress.intake.layouts import FILES, INSTRUCTIONS
from firmstress.intake.macro_downloads import find_downloads
from firmstress.intake.opening import STATISTICAL, SUFFIXES, Origin, stem_of
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name
from firmstress.warehouse.settings import Settings

_OTHER_TABLES = (
    ".xlsb",
    ".json",
    ".xml",
    ".sav",
    ".rds",
    ".rdata",
    ".xpt",
    ".feather",
    ".7z",
    ".rar",
)


def find_files(session: DuckDBPyConnection, folder: Path, settings: Settings) -> list[Origin]:
    if not folder.is_dir():
        cause = "is a file, not a folder" if folder.exists() else "does not exist"
        raise UserError(
            f"The data folder {folder} {cause}. "
            "Point --data, or the 'data' setting, at the folder that holds the inputs."
        )
    connector = CONNECTORS.get(settings.source)
    # A publisher supplies the statements, and the user's own files may add to them.
    names = [name for name in FILES | INSTRUCTIONS if name != "statements" or not connector]
    if settings.source == "us_listed":
        names = ["macro", "scenarios", "lenders", *INSTRUCTIONS]
    found = [(name, path) for name in names for path in named(folder, name)]

    # A download is known by what it holds, also under the name of an input.
    downloads = find_downloads(folder, settings)
    found = [(name, path) for name, path in found if path not in downloads]
    found += [(name, path) for path, name in downloads.items() if name]

    if connector:
        taken = {path for _, path in found} | set(downloads)
        found += connector(Search(session, folder, settings, names, taken))
    elif settings.source != "models" and not any(name == "statements" for name, _ in found):
        raise _no_statements(folder)

    read = {path for _, path in found} | set(downloads)
    unread = [path for name in names for path in candidates(folder, name)] + [
        path
        for path in visible(folder, folder.iterdir())
        if path.suffix.lower() in (*SUFFIXES, *_OTHER_TABLES) and path.suffix.lower() != ".txt"
    ]
    found += [(UNRECOGNISED, path) for path in dict.fromkeys(unread) if path not in read]
    return [Origin(name, str(path), path.relative_to(folder).as_posix()) for name, path in found]


def why_unread(origin: Origin) -> str | None:
    """Why a file that looks meant as an input is not read. None for any other file."""
    path = PurePosixPath(origin.source_file)
    name = plain_name(stem_of(PurePosixPath(path.parts[0])).split(".")[0])
    inputs = [*FILES, *INSTRUCTIONS]
    if name not in inputs:
        close = [each for each in inputs if name.startswith(each)]
        close = close or difflib.get_close_matches(name, inputs, n=1, cutoff=0.85)
        return f"If it holds {close[0]}, move it to a folder {close[0]}/." if close else None
    if is_readme(path):
        return None
    if path.suffix.lower() in STATISTICAL:
        return "It is taken for a copy of the file of the same name. If it is not, rename it."
    if path.suffix.lower() in SUFFIXES:
        return f"This source does not read {name}."
    return f"If it holds {name}, save it as one of {', '.join(SUFFIXES)}. If not, move it away."


def _no_statements(folder: Path) -> UserError:
    remedy = (
        "Add statements.csv, statements.xlsx, statements.parquet or a folder statements/ of such "
        "files. `firmstress demo DIR` writes examples."
    )
    if (folder / "american_bankruptcy.csv").exists():
        remedy = "It holds american_bankruptcy.csv, so you may want --source us_listed."
    elif unread := candidates(folder, "statements"):
        remedy = f"{unread[0].name} is not read. Save it as one of {', '.join(SUFFIXES)}."
    return UserError(f"{folder} has no statements file. {remedy}")
