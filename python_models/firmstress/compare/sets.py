"""Finds the sets of results to compare, and reads their marts."""

import glob
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from firmstress.report.words import Money
from firmstress.warehouse.earlier_sets import PREVIOUS
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.manifests import RUN_SETTINGS, published

Row = dict[str, Any]
_REMEDY = "Restore it from a copy, or build that folder again."


class PublishedSet:
    """The marts that one build published: an output folder, or a folder under `previous/`."""

    def __init__(self, folder: Path) -> None:
        _refuse_other_folders(folder)
        self.folder, self.manifest = folder, published(folder)
        self._session = duckdb.connect()
        # It would write over the summary.
        self._session.execute("set enable_progress_bar = false")

    def close(self) -> None:
        self._session.close()

    def has(self, mart: str) -> bool:
        """Whether the build published this mart. It may have been lost since."""
        return f"marts/{mart}.parquet" in self.manifest.files or self._path(mart).exists()

    def table(self, mart: str, columns: str = "*", clauses: str = "") -> pa.Table:
        """Select from one mart, so that a failure can name its file."""
        query = f"select {columns} from read_parquet(?) {clauses}"
        with self._reading(mart) as path:
            return self._session.sql(query, params=[glob.escape(str(path))]).to_arrow_table()

    def rows(self, mart: str, columns: str = "*", clauses: str = "") -> list[Row]:
        return list(self.table(mart, columns, clauses).to_pylist())

    def columns(self, mart: str) -> list[str]:
        return list(self.table(mart, clauses="limit 0").column_names)

    def recorded(self, kind: str) -> dict[str, Any]:
        """The rows of one kind in `run_settings`, by name."""
        return {row["name"]: row["value"] for row in self._record if row["kind"] == kind}

    @cached_property
    def settings(self) -> dict[str, Any]:
        settings = self.recorded("setting")
        if not settings.get("amount_multiple"):
            raise UserError(f"{self._path('run_settings')} lacks the run's settings. {_REMEDY}")
        return settings

    @property
    def is_synthetic(self) -> bool:
        return any(row["is_synthetic"] for row in self._record)

    @property
    def money(self) -> Money:
        return Money(self.settings.get("currency"), float(self.settings["amount_multiple"]))

    @property
    def start_year(self) -> int | None:
        year = self.settings.get("stress_start_year")
        return None if year is None else int(year)

    @cached_property
    def counts_survivors(self) -> bool:
        """Whether firms can drop out of a projection. In the first release none did."""
        return "expected_survivors" in self.columns("stress_summary")

    @cached_property
    def has_scenarios(self) -> bool:
        return bool(self.rows("stress_summary", "scenario", "limit 1"))

    @property
    def published_at(self) -> str:
        day, _, time = self.manifest.name.partition("_")
        return f"{day} {time[:2]}:{time[2:4]}:{time[4:]}" if time else "at an unknown time"

    def refuse_if_replaced(self) -> None:
        if published(self.folder).name != self.manifest.name:
            raise UserError(
                f"A build published to {self.folder} while it was being read. Compare again."
            )

    @cached_property
    def _record(self) -> list[Row]:
        return self.rows("run_settings", "kind, name, value, is_synthetic")

    def _path(self, mart: str) -> Path:
        return self.folder / "marts" / f"{mart}.parquet"

    @contextmanager
    def _reading(self, mart: str) -> Iterator[Path]:
        path = self._path(mart)
        if not path.is_file():
            raise UserError(f"{path} is missing. {_REMEDY}")
        try:
            # DuckDB would read a leading ~ as the home folder.
            yield path.absolute()
        except (duckdb.Error, OSError, UnicodeError, pa.ArrowException) as failure:
            cause = str(failure).replace(str(path.absolute()), path.name).splitlines()[0]
            raise UserError(
                f"{path} is damaged, or is not as firmstress wrote it: {cause.rstrip('.!')}. "
                f"{_REMEDY}"
            ) from None


def previous_sets(out: Path) -> list[Path]:
    """The sets that an output folder keeps, the latest first, whatever their folders' names."""
    _refuse_other_folders(out)
    kept = [each for each in (out / PREVIOUS).glob("*") if (each / "marts").is_dir()]
    if not kept:
        raise UserError(
            f"{out} holds no previous set to compare with. A build keeps the set that it replaces "
            f"in {out / PREVIOUS}, unless 'keep_previous' is 0. Build again, or name two folders: "
            "firmstress compare OLD NEW."
        )
    return sorted(kept, key=lambda each: (published(each).name, each.name), reverse=True)


def _refuse_other_folders(folder: Path) -> None:
    marts = folder / "marts"
    if (folder / RUN_SETTINGS).exists() or (marts / "stress_summary.parquet").exists():
        return
    if not folder.is_dir():
        cause = "it is a file" if folder.exists() else "there is no such folder"
    else:
        cause = "it holds no published marts"
    remedy = "Name the folder that `firmstress build` wrote to, or a set under its previous/."
    if folder.is_dir() and (folder.resolve().parent / RUN_SETTINGS).exists():
        remedy = f"Name the folder above it, {folder.resolve().parent}."
    elif (folder / "output" / RUN_SETTINGS).exists():
        remedy = f"Name {folder / 'output'} instead."
    raise UserError(f"{folder} is not an output folder: {cause}. {remedy}")
