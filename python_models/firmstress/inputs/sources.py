"""Which files each source reads."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.errors import UserError
from firmstress.inputs.formats import SUFFIXES, open_table
from firmstress.inputs.headers import match_header
from firmstress.inputs.layouts import FILES, LAYOUTS

_SCHEMA = pa.schema(
    {
        "input_name": pa.string(),
        "path": pa.string(),
        "source_file": pa.string(),
        "sha256": pa.string(),
        "ignored_columns": pa.list_(pa.string()),
    }
)

_US_LISTED_FILES = (
    ("us_filings", "american_bankruptcy.csv", "the publisher's file of US listed firms"),
    ("fed_tables", "*Historic_Domestic.csv", "the Federal Reserve's domestic history"),
    ("fed_tables", "*Supervisory*Domestic.csv", "the Federal Reserve's domestic scenarios"),
)


@dataclass(frozen=True)
class InputFile:
    input_name: str
    path: Path
    # The path within the data folder, which is how marts refer to the file.
    source_file: str


def find_files(source: str, folder: Path) -> list[InputFile]:
    if not folder.is_dir():
        cause = "is a file, not a folder" if folder.exists() else "does not exist"
        raise UserError(
            f"The data folder {folder} {cause}. "
            "Point --data, or the 'data' setting, at the folder that holds the inputs."
        )
    found = _us_listed(folder) if source == "us_listed" else _files(folder)
    return [InputFile(name, path, path.relative_to(folder).as_posix()) for name, path in found]


def describe_files(session: DuckDBPyConnection, files: list[InputFile]) -> pa.Table:
    """Check each file's header, and list it with its fingerprint and the columns left unread."""
    rows = []
    for file in files:
        layout = LAYOUTS[file.input_name]
        header = open_table(session, file.path, file.input_name).header
        positions = match_header(file.path, header, layout)
        with file.path.open("rb") as content:
            fingerprint = hashlib.file_digest(content, "sha256").hexdigest()
        rows.append(
            {
                "input_name": file.input_name,
                "path": str(file.path.absolute()),
                "source_file": file.source_file,
                "sha256": fingerprint,
                "ignored_columns": [
                    header[at]
                    for name, at in positions.items()
                    if name not in layout.columns and not layout.has_variables
                ],
            }
        )
    return pa.Table.from_pylist(rows, _SCHEMA)


def _files(folder: Path) -> list[tuple[str, Path]]:
    found = [(name, path) for name in FILES for path in _named(folder, name)]
    if not any(name == "statements" for name, _ in found):
        remedy = (
            "It holds american_bankruptcy.csv, so you may want --source us_listed."
            if (folder / "american_bankruptcy.csv").exists()
            else "Add statements.csv, statements.xlsx, statements.parquet or a folder "
            "statements/ of such files. `firmstress demo DIR` writes examples."
        )
        raise UserError(f"{folder} has no statements file. {remedy}")
    return found


def _us_listed(folder: Path) -> list[tuple[str, Path]]:
    found = []
    for input_name, pattern, description in _US_LISTED_FILES:
        paths = sorted(p for p in folder.glob(pattern) if _is_visible(p.relative_to(folder)))
        if not paths:
            raise UserError(f"{folder} has no file named {pattern}. Add {description} there.")
        found += [(input_name, path) for path in paths]
    return found + [("macro", path) for path in _named(folder, "macro")]


def _named(folder: Path, input_name: str) -> list[Path]:
    candidates = []
    for entry in folder.iterdir():
        if entry.is_dir() and entry.name.lower() == input_name:
            candidates += [
                path
                for path in entry.rglob("*")
                if path.is_file() and _is_visible(path.relative_to(entry))
            ]
        elif entry.is_file() and entry.stem.lower() == input_name:
            candidates.append(entry)
    # Passing over a spreadsheet in another format would drop its rows without a word.
    for path in candidates:
        if path.suffix.lower() in (".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".zip", ".gz"):
            raise UserError(
                f"{path} is in a format that is not read. "
                f"Save it as one of {', '.join(SUFFIXES)}, and move the original away."
            )
    return sorted(path for path in candidates if path.suffix.lower() in SUFFIXES)


def _is_visible(path: Path) -> bool:
    # Excel leaves a ~$ lock file beside an open workbook.
    return not any(part.startswith((".", "~$")) for part in path.parts)
