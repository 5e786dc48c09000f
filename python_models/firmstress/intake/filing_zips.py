"""What the readers of publishers' zips share: finding them, and saying why one cannot be read."""

import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyRelation

from firmstress.intake.finding import UNRECOGNISED, Found, Search, named
from firmstress.intake.tables import literal
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings


def beside(downloads: Mapping[Path, str], search: Search) -> Found:
    """The downloads, each with its input's name, and the user's own inputs in their folders."""
    found = dict(downloads)
    for subfolder in sorted({path.parent for path, name in found.items() if name != UNRECOGNISED}):
        found |= {path: name for name in search.own_inputs for path in named(subfolder, name)}
    return [(name, path) for path, name in found.items() if path not in search.taken]


def listed_files(source_files: DuckDBPyRelation, input_name: str) -> list[tuple[Path, str]]:
    """An input's files without their copies, each with the name that the marts give it."""
    own = source_files.filter(f"copy_of is null and input_name = {literal(input_name)}")
    rows = own.order("source_file").select("location", "source_file").fetchall()
    return [(Path(location), source_file) for location, source_file in rows]


@contextmanager
def naming(path: Path, remedy: str) -> Iterator[None]:
    """Turn a failure to open or unpack a file into a message for the user."""
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise UserError(
            f"{path} is not a whole zip file: it is cut short or damaged. {remedy}"
        ) from None
    # zipfile raises RuntimeError for a password, or a compression that it lacks.
    except (OSError, RuntimeError) as failure:
        raise UserError(f"{path} cannot be read: {failure}. {remedy}") from None


def refuse_if_large(path: Path, member: zipfile.ZipInfo, settings: Settings) -> None:
    size = member.file_size / 1e6
    if size > settings.max_file_mb:
        raise UserError(
            f"{member.filename} in {path} expands to {size:,.0f} MB, above the limit of "
            f"{settings.max_file_mb:g} MB. Raise the 'max_file_mb' setting."
        )
