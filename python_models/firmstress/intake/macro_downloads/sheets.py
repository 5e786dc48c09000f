"""Opens a file as sheets of text cells, whether it is text, a workbook or an archive of text.

A file's content decides, since the IMF's `.xls` files are text.
"""

import csv
import gzip
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError

from firmstress.intake.code_pages import marked_encoding
from firmstress.intake.tables import HEADER_SEARCH_ROWS
from firmstress.intake.workbooks import first_rows, sheet_rows
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings

_TEXT = (".csv", ".tsv", ".txt", ".xls")
SUFFIXES = (*_TEXT, ".xlsx", ".zip", ".gz")
# What reading a broken file raises.
DAMAGE = (
    csv.Error,
    zipfile.BadZipFile,
    zlib.error,
    CalamineError,
    ParseError,
    EOFError,
    OSError,
    NotImplementedError,
)
_START, _ZIP, _OLD_WORKBOOK = 1 << 16, b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A workbook is parsed whole to see its header, and one of macro series is seldom larger.
_LARGEST_WORKBOOK = 5e6


class Sheet(NamedTuple):
    """A table's first rows, and a function that gives all its rows."""

    # That of the file, or of the file in an archive.
    name: str
    top: list[list[str]]
    rows: Callable[[], Iterator[list[str]]]
    lacks_last_line_end: bool = False


def sheets_in(path: Path, settings: Settings) -> Iterator[Sheet]:
    suffix = path.suffix.lower()
    if suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            members = [each for each in archive.infolist() if not each.flag_bits & 1]
        for member in members:
            name = PurePosixPath(member.filename)
            if name.suffix.lower() in _TEXT and not name.name.startswith("."):
                yield _text_sheet(name.name, partial(_member, path, member.filename), settings)
        return
    if suffix == ".gz":
        yield _text_sheet(path.stem, partial(gzip.open, path), settings)
        return
    with path.open("rb") as content:
        start = content.read(len(_ZIP))
        content.seek(max(0, path.stat().st_size - 2))
        end = content.read()
    if start not in (_ZIP, _OLD_WORKBOOK):
        sheet = _text_sheet(path.name, partial(path.open, "rb"), settings)
        yield sheet._replace(lacks_last_line_end=not re.search(b"[\r\n]", end))
    elif path.stat().st_size <= _LARGEST_WORKBOOK:
        for tab, top in first_rows(path, str(path), settings.max_workbook_mb).items():
            yield Sheet(path.name, top, partial(sheet_rows, path, tab))


@contextmanager
def _member(path: Path, name: str) -> Iterator[IO[bytes]]:
    with zipfile.ZipFile(path) as archive, archive.open(name) as content:
        yield content


def _text_sheet(
    name: str, opener: Callable[[], AbstractContextManager[Any]], settings: Settings
) -> Sheet:
    with opener() as content:
        start = content.read(_START)
    encoding = marked_encoding(start) or "utf-8"
    first = list(islice(_lines(io.BytesIO(start), encoding), HEADER_SEARCH_ROWS))
    # Notes and numbers may be full of commas, but only the delimiter is as frequent in every line.
    delimiter = max("\t;|,", key=lambda each: _regularity(first, each))

    def rows() -> Iterator[list[str]]:
        room = settings.max_file_mb * 1e6
        with opener() as whole:
            for row in csv.reader(_lines(whole, encoding), delimiter=delimiter):
                if (room := room - len(row) - sum(map(len, row))) < 0:
                    raise UserError(
                        f"{name} is above the limit of {settings.max_file_mb:g} MB. Download "
                        "fewer series, or raise the 'max_file_mb' setting."
                    )
                yield row

    return Sheet(name, list(csv.reader(first, delimiter=delimiter)), rows)


def _regularity(lines: list[str], delimiter: str) -> int:
    """How many of the lines split into the commonest number of cells, if that is two or more."""
    widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter) if len(row) > 1)
    return max(widths.values(), default=0)


def _lines(content: IO[bytes], encoding: str) -> Iterator[str]:
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    for line in io.TextIOWrapper(content, encoding, errors):
        # Some of the IMF's editions are in Windows-1252, and some end in NULs.
        if not line.isascii() and re.search("[\udc80-\udcff]", line):
            line = line.encode(errors=errors).decode("cp1252", "replace")
        yield line.replace("\0", "").replace("\x1a", "")
