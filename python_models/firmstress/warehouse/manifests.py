"""Says which files of an output folder firmstress wrote. It may remove or replace no others."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Annotated, Self

import pyarrow as pa
import pyarrow.parquet
from pydantic import BaseModel, Field

from firmstress.warehouse import parts
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.project import mart_names

FORMAT_VERSION = 1
# It lies among the marts, so that one swap changes both.
MANIFEST = "marts/.manifest.json"
DATABASE, RUN_SETTINGS = "marts/marts.duckdb", "marts/run_settings.parquet"
REPORT, WORKBOOK, QUALITY = "reports/index.html", "reports/summary.xlsx", "reports/quality"
_VINTAGE_FILE = re.compile(r"(\d{4}|unknown)(\.html|-rejected\.csv)")

# A path from the output folder, which cannot lead out of it.
File = Annotated[str, Field(pattern=r"^(marts|models|reports)(/\.?[\w-][\w.-]*)+$")]


class Manifest(BaseModel):
    """The files of one set of results."""

    format_version: int = FORMAT_VERSION
    # When it was published. It names the set's folder once the set is replaced.
    name: Annotated[str, Field(pattern=r"^[\w-]*$")] = ""
    # A digest of its inputs, without the scenarios.
    inputs: str = ""
    files: list[File] = []

    @classmethod
    def read(cls, path: Path) -> Self | None:
        """The manifest in this file, or None if there is none that can be read."""
        try:
            written = dict(json.loads(path.read_bytes()))
            if written.get("format_version", 0) > FORMAT_VERSION:
                raise UserError(f"{path} is from a later release. Upgrade firmstress.")
            return cls.model_validate(written)
        except (FileNotFoundError, NotADirectoryError, ValueError, TypeError):
            return None


def draft_of(path: Path) -> Path:
    return path.with_suffix(".part")


def write_whole(path: Path, record: BaseModel) -> None:
    """Write a record so that no reader, and no failure, ever leaves a part of it."""
    draft = draft_of(path)
    try:
        draft.write_text(record.model_dump_json(indent=1), encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def set_name(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d_%H%M%S}"


def marked(name: str, content: str | bytes) -> bytes:
    """A page or script of the report, ending in a comment that says which file of ours it is.

    The comment has the path, so that a copy under another name is the user's.
    """
    return (content.encode() if isinstance(content, str) else content) + _mark(name).encode()


def _mark(name: str) -> str:
    words = f"firmstress wrote {name}"
    return f"\n<!-- {words} -->\n" if name.endswith(".html") else f"\n/* {words} */\n"


def published(out: Path) -> Manifest:
    """The set that the folder holds. Without a manifest, its files are known by their content."""
    if manifest := Manifest.read(out / MANIFEST):
        return manifest
    files = [*_recognised_marts(out), *_recognised_models(out), *_recognised_reports(out)]
    written = max(((out / name).stat().st_mtime for name in files), default=0)
    return Manifest(name=set_name(datetime.fromtimestamp(written)) if files else "", files=files)


def published_settings(out: Path) -> list[dict[str, object]]:
    """The rows of the published `run_settings`, if there are any to read."""
    with suppress(OSError, pa.ArrowException), (out / RUN_SETTINGS).open("rb") as file:
        return list(pyarrow.parquet.ParquetFile(file).read().to_pylist())
    return []


def refuse_to_replace(out: Path, new: list[str], ours: list[str]) -> None:
    """Stop if one of the `new` files would take the place of a file that is not `ours`."""
    for name in sorted(set(new) - set(ours)):
        if (out / name).exists() or (out / name).is_symlink():
            raise UserError(
                f"{out / name} was not written by firmstress, and this build has a file of that "
                "name. Rename it or move it away, and build again."
            )


def _recognised_marts(out: Path) -> Iterator[str]:
    found = []
    for name in (f"marts/{mart}.parquet" for mart in mart_names()):
        with suppress(OSError, pa.ArrowException), (out / name).open("rb") as file:
            if "is_synthetic" in pyarrow.parquet.read_schema(file).names:
                found.append(name)
    yield from found
    if found and (out / DATABASE).exists():
        yield DATABASE


def _recognised_models(out: Path) -> Iterator[str]:
    for path in sorted(out.glob("models/*.json")):
        with suppress(OSError, ValueError, TypeError, KeyError):
            saved = json.loads(path.read_bytes())
            if saved["format"] == "firmstress.pd_model" and saved["card"]["name"] == path.stem:
                yield f"models/{path.name}"
                if _holds(path.with_suffix(".md"), f"# PD model `{path.stem}`"):
                    yield f"models/{path.stem}.md"
    for name in (f"models/{parts.file_of(part)}" for part in parts.NAMES):
        if _holds(out / name, f'"format": "{parts.FORMAT}"'):
            yield name


def _recognised_reports(out: Path) -> Iterator[str]:
    if _holds(out / REPORT, "Made with firmstress"):
        yield REPORT
    for path in sorted([*out.glob("reports/*.html"), *out.glob("reports/assets/**/*.js")]):
        name = path.relative_to(out).as_posix()
        if name != REPORT and _holds(path, _mark(name)):
            yield name
    settings = {row.get("name"): row.get("value") for row in published_settings(out)}
    if settings.get("workbook") == "true" and (out / WORKBOOK).exists():
        yield WORKBOOK
    for path in sorted((out / QUALITY).glob("*")):
        mark = " firmstress " if path.suffix == ".html" else "source_file,source_row,firm_id"
        if _VINTAGE_FILE.fullmatch(path.name) and _holds(path, mark):
            yield f"{QUALITY}/{path.name}"


def _holds(path: Path, text: str) -> bool:
    with suppress(OSError):
        return text.encode() in path.read_bytes()
    return False
