"""Finds and reads the suites in expectations/<layer>/<table>.yml."""

import difflib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import yaml

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings

LAYERS = ("staging", "core", "marts")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def suite_paths(layer: str, settings: Settings) -> dict[str, Path]:
    """The path of each table's suite in `layer`, by table.

    A suite in the user's folder replaces the shipped one of the same name.
    """
    shipped = project_dir() / "expectations"
    paths = {path.stem: path for path in sorted((shipped / layer).glob("*.yml"))}
    if settings.expectations is None:
        return paths

    own = Path(settings.expectations)
    suites = sorted(own.rglob("*.y*ml"))
    if not suites:
        raise UserError(
            f"Setting 'expectations' points at {own}, which holds no suites. "
            f"Copy the ones to change from {shipped}, with their subfolders."
        )
    for path in suites:
        if not (shipped / path.relative_to(own)).is_file():
            raise UserError(
                f"{path} matches no suite in {shipped}. Rename it after one, or remove it."
            )
    return paths | {path.stem: path for path in suites if path.parent.name == layer}


def read_suite(path: Path) -> dict[str, Any]:
    """A suite as written, in which each expectation has a name of its own."""
    try:
        written = dict(yaml.load(path.read_text(encoding="utf-8"), _LOADER))
        names = [(each.get("meta") or {}).get("name") for each in written.get("expectations", [])]
    except (yaml.YAMLError, TypeError, ValueError, AttributeError) as failure:
        raise invalid_suite(path, failure) from None
    if None in names or len(set(names)) < len(names):
        raise UserError(f"{path} has an expectation without a name of its own. Set its meta.name.")
    return written


def invalid_suite(path: Path, failure: Exception) -> UserError:
    return UserError(f"{path} is not a valid suite: {' '.join(str(failure).split())}. Correct it.")


@contextmanager
def blaming_the_suite(path: Path) -> Iterator[None]:
    """Turn a fault in a suite's own SQL into an error that names its file."""
    try:
        yield
    # A relation is lazy, and a cast fails only on reaching the row.
    except (
        duckdb.BinderException,
        duckdb.ParserException,
        duckdb.CatalogException,
        duckdb.ConversionException,
    ) as failure:
        cause = str(failure).splitlines()[0]
        raise UserError(f"{path} does not fit its table: {cause} Correct the suite.") from None


def check_waivers(waivers: Iterable[Mapping[Any, Any]], settings: Settings) -> None:
    """Stop on a waiver that names no check, or gives no reason."""
    names = [
        f"{table}.{expectation['meta']['name']}"
        for layer in LAYERS
        for table, path in suite_paths(layer, settings).items()
        for expectation in read_suite(path).get("expectations", [])
    ]
    for waiver in waivers:
        where = f"{waiver['source_file']}, row {waiver['source_row']}"
        if waiver["expectation"] not in names:
            close = difflib.get_close_matches(str(waiver["expectation"]), names, n=1)
            remedy = f"Did you mean '{close[0]}'?" if close else "Copy its name from the report."
            raise UserError(f"{where}: there is no check '{waiver['expectation']}'. {remedy}")
        if not isinstance(waiver["comment"], str):
            raise UserError(f"{where}: the waiver has no comment. Say why the check may fail.")
