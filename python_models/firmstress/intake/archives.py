"""Unpacks .gz and .zip files into a temporary folder, within the limit on size."""

import gzip
import tempfile
import zipfile
from functools import cache
from pathlib import Path, PurePosixPath
from typing import IO

from firmstress.warehouse.errors import UserError

_CHUNK = 1 << 22


def unpacked(path: Path, limit_mb: float) -> dict[str, Path]:
    """The files in an archive, by the name that it gives them. They last as long as the process."""
    status = path.stat()
    return _unpack(path, status.st_mtime_ns, status.st_size, limit_mb)[0]


# A build opens a file several times. The folder is deleted when the cache lets go of it.
@cache
def _unpack(
    path: Path, _changed: int, _size: int, limit_mb: float
) -> tuple[dict[str, Path], tempfile.TemporaryDirectory[str]]:
    folder = tempfile.TemporaryDirectory(prefix="firmstress-")
    files: dict[str, Path] = {}

    def copy(name: str, content: IO[bytes] | gzip.GzipFile) -> None:
        room = limit_mb * 1e6 - sum(each.stat().st_size for each in files.values())
        # The archive's own name for a file never becomes a path.
        suffix = PurePosixPath(name).suffix.lower()
        files[name] = Path(folder.name, f"{len(files)}{suffix if suffix[1:].isalnum() else ''}")
        with files[name].open("wb") as plain:
            while chunk := content.read(_CHUNK):
                room -= plain.write(chunk)
                if room < 0:
                    raise UserError(
                        f"{path} expands to more than the limit of {limit_mb:g} MB. Split it "
                        "into a folder of files, or raise the 'max_file_mb' setting."
                    )

    if path.suffix.lower() == ".gz":
        with gzip.open(path) as content:
            copy(path.stem if Path(path.stem).suffix else f"{path.stem}.csv", content)
        return files, folder
    with zipfile.ZipFile(path) as archive:
        for member in sorted(archive.infolist(), key=lambda each: each.filename):
            parts = PurePosixPath(member.filename).parts
            if member.is_dir() or any(p.startswith((".", "~$", "__MACOSX")) for p in parts):
                continue
            if member.flag_bits & 1:
                raise UserError(f"{path} is locked with a password. Unpack it first.")
            with archive.open(member) as stored:
                copy(member.filename, stored)
    return files, folder
