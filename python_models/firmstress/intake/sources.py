"""Which files each source reads."""

import difflib
from collections.abc import Iterable
from pathlib import Path, PurePath, PurePosixPath

from duckdb import DuckDBPyConnection

from firmstress.intake import cvm
from firmstress.intake.headers import Headers
from firmstress.intake.layouts import FILES, INSTRUCTIONS
from firmstress.intake.opening import STATISTICAL, SUFFIXES, Origin, all_tables, stem_of
from firmstress.intake.publishers import SUPERSOCIEDADES
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.names import plain_name
from firmstress.warehouse.settings import Settings

# The input name of a file that is listed in `run_coverage` and not read.
UNRECOGNISED = "unrecognised"

_US_LISTED_FILES = (
    ("us_filings", "american_bankruptcy.csv", "the publisher's file of US listed firms"),
    ("fed_tables", "*Historic_Domestic.csv", "the Federal Reserve's domestic history"),
    ("fed_tables", "*Supervisory*Domestic.csv", "the Federal Reserve's domestic scenarios"),
)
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
    # A publisher supplies the statements, and the user's own files may add to them.
    all_but_statements = [name for name in FILES | INSTRUCTIONS if name != "statements"]
    names = {
        "us_listed": ["macro", "scenarios", "lenders", *INSTRUCTIONS],
        "supersociedades": all_but_statements,
        "cvm": all_but_statements,
    }.get(settings.source, [*FILES, *INSTRUCTIONS])
    found = [(name, path) for name in names for path in _named(folder, name)]

    if settings.source == "us_listed":
        found += _us_listed(folder)
    elif settings.source == "supersociedades":
        found += _supersociedades(session, folder, {path for _, path in found}, settings)
    elif settings.source == "cvm":
        found += _cvm(folder, names, {path for _, path in found}, settings)
    elif settings.source != "models" and not any(name == "statements" for name, _ in found):
        raise _no_statements(folder)

    read = {path for _, path in found}
    unread = [path for name in names for path in _candidates(folder, name)] + [
        path
        for path in _visible(folder, folder.iterdir())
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
    if _is_readme(path):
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
    elif unread := _candidates(folder, "statements"):
        remedy = f"{unread[0].name} is not read. Save it as one of {', '.join(SUFFIXES)}."
    return UserError(f"{folder} has no statements file. {remedy}")


def _us_listed(folder: Path) -> list[tuple[str, Path]]:
    found = []
    for input_name, pattern, description in _US_LISTED_FILES:
        paths = _visible(folder, folder.glob(pattern))
        if not paths:
            raise UserError(f"{folder} has no file named {pattern}. Add {description} there.")
        found += [(input_name, path) for path in paths]
    return found


def _supersociedades(
    session: DuckDBPyConnection, folder: Path, taken: set[Path], settings: Settings
) -> list[tuple[str, Path]]:
    """Find the Supersociedades downloads by their columns, whatever their names and folders."""
    forms = {name: Headers(layout) for name, layout in SUPERSOCIEDADES.items()}
    found = []
    for path in _readable(_visible(folder, folder.rglob("*.[xX][lL][sS]*"))):
        if path in taken:
            continue
        tables = all_tables(
            session,
            Origin(UNRECOGNISED, str(path), path.name),
            lambda row: max(form.recognise(row) for form in forms.values()),
            settings,
        )
        names = [name for name, form in forms.items() if any(form.fits(t.header) for t in tables)]
        found += [(name, path) for name in names or [UNRECOGNISED]]
    if not any(name == "colombian_balance_sheets" for name, _ in found):
        raise UserError(
            f"{folder} has no workbook with the columns NIT, Fecha de Corte, Periodo, Total de "
            "activos and Total pasivos. Add the balance sheets (form 210030) as downloaded."
        )
    return found


def _cvm(
    folder: Path, own_inputs: list[str], taken: set[Path], settings: Settings
) -> list[tuple[str, Path]]:
    """Find the CVM's downloads in any subfolder, and the user's own inputs beside them."""
    found: dict[Path, str] = {}
    for path in _visible(folder, folder.rglob("*")):
        if name := cvm.input_name_of(path, settings):
            found[path] = name
        elif path.suffix.lower() == ".zip":
            found[path] = UNRECOGNISED
    if cvm.STATEMENTS not in found.values():
        raise UserError(
            f"{folder} has no DFP zip, such as dfp_cia_aberta_2023.zip. Download one for each "
            f"year from {cvm.DFP_ADDRESS} and put them there, without unpacking them."
        )
    for subfolder in sorted({path.parent for path, name in found.items() if name != UNRECOGNISED}):
        found |= {path: name for name in own_inputs for path in _named(subfolder, name)}
    return [(name, path) for path, name in found.items() if path not in taken]


def _named(folder: Path, input_name: str) -> list[Path]:
    return _readable(_candidates(folder, input_name))


def _candidates(folder: Path, input_name: str) -> list[Path]:
    """The files that are named after an input, or lie in its folder."""
    candidates = []
    for entry in folder.iterdir():
        if entry.is_dir() and plain_name(entry.name) == input_name:
            candidates += list(entry.rglob("*"))
        elif input_name in (plain_name(entry.stem), plain_name(stem_of(entry))):
            candidates.append(entry)
    return _visible(folder, candidates)


def _readable(paths: list[Path]) -> list[Path]:
    # Passing over a spreadsheet in another format would drop its rows without a word.
    for path in paths:
        if path.suffix.lower() == ".xlsb":
            raise UserError(
                f"{path} is in a format that is not read. "
                f"Save it as one of {', '.join(SUFFIXES)}, and move the original away."
            )
    tables = [p for p in paths if p.suffix.lower() in SUFFIXES and not _is_readme(p)]
    exported = {p.with_suffix("") for p in tables if p.suffix.lower() not in STATISTICAL}
    # A data set beside its own export would count every row twice.
    return [
        p
        for p in tables
        if p.suffix.lower() not in STATISTICAL or p.with_suffix("") not in exported
    ]


def _is_readme(path: PurePath) -> bool:
    return path.stem.lower() == "readme"


def _visible(folder: Path, paths: Iterable[Path]) -> list[Path]:
    # Excel leaves a ~$ lock file beside an open workbook.
    return sorted(
        path
        for path in paths
        if path.is_file()
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    )
