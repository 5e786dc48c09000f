"""Keeps the results of work that history alone decides, so that a later build need not redo it.

A result is filed under a fingerprint of its data, the settings, the code and the libraries.
"""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyRelation
from pydantic import BaseModel

from firmstress.warehouse import rules
from firmstress.warehouse.frames import digest, sum_of_hashes
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs


class Job(NamedTuple):
    """Work whose result `inputs` and the settings decide.

    A setting that the `scenarios` selector may change counts only if it is among the `inputs`.
    """

    inputs: object
    work: Callable[[], pa.Table]


class ResultCache:
    """One model's kept results, in `cache/results/<name>` of the output folder.

    With no `name`, nothing is kept.
    """

    def __init__(self, settings: Settings, name: str | None = None) -> None:
        self._settings = settings
        self._folder = Path(settings.out, "cache", "results", name) if name else None

    def run(self, label: str, jobs: Sequence[Job], *, stay_local: bool = False) -> list[pa.Table]:
        """Each job's result, kept or fresh. Fresh ones are made as `run_jobs` makes them."""

        def make(places: list[int]) -> list[pa.Table]:
            works = [jobs[at].work for at in places]
            return run_jobs(label, works, self._settings, stay_local=stay_local)

        return self.together([job.inputs for job in jobs], make)

    def in_turn(self, jobs: Sequence[Job]) -> list[pa.Table]:
        """The results of jobs that each share out jobs of their own."""
        inputs = [job.inputs for job in jobs]
        return self.together(inputs, lambda places: [jobs[at].work() for at in places])

    def one(self, inputs: object, work: Callable[[], pa.Table]) -> pa.Table:
        return self.in_turn([Job(inputs, work)])[0]

    def together(
        self, inputs: Sequence[object], make: Callable[[list[int]], list[pa.Table]]
    ) -> list[pa.Table]:
        """A result for each of `inputs`. One call of `make` gets the places of all not kept."""
        if self._folder is None:
            return make(list(range(len(inputs)))) if inputs else []
        common = rules.history_digest(self._settings)
        paths = [self._folder / f"{fingerprint([common, each])}.parquet" for each in inputs]
        results = [_read(path) for path in paths]
        missing = [at for at, result in enumerate(results) if result is None]
        for at, result in zip(missing, make(missing) if missing else [], strict=True):
            results[at] = result
            _write(result, paths[at])
        # Only the latest build's results stay, so the folder does not grow.
        for path in set(self._folder.glob("*.parquet")) - set(paths):
            with suppress(OSError):
                path.unlink()
        return results


def fingerprint(value: object) -> str:
    """A digest of all that `value` holds. The order of rows counts, except in a DuckDB relation."""
    match value:
        case None | str() | bytes() | int() | float() | date() | np.generic():
            parts: object = value
        case DuckDBPyRelation():
            rows = value.aggregate(f"{sum_of_hashes(value.columns)}, count(*)").fetchall()
            parts = (value.columns, list(map(str, value.types)), rows)
        case pd.DataFrame():
            parts = [fingerprint(value.index), *(_of_column(each) for _, each in value.items())]
        case pd.Series():
            parts = (fingerprint(value.index), _of_column(value))
        case pd.Index():
            parts = _of_column(value)
        case np.ndarray() if value.dtype.kind == "O":
            parts = (value.shape, _of_column(pd.Series(value.ravel())))
        case np.ndarray():
            content = hashlib.sha256(np.ascontiguousarray(value).view(np.uint8).data).hexdigest()
            parts = (value.shape, str(value.dtype), content)
        case Mapping():
            parts = [(fingerprint(key), fingerprint(each)) for key, each in value.items()]
        case list() | tuple() | range():
            parts = list(map(fingerprint, value))
        case set() | frozenset():
            parts = sorted(map(fingerprint, value))
        case BaseModel():
            parts = fingerprint(dict(value))
        case _ if is_dataclass(value):
            parts = fingerprint({each.name: getattr(value, each.name) for each in fields(value)})
        case _:
            raise TypeError(f"A {type(value).__name__} has no fingerprint.")
    return digest(type(value).__name__, parts)


def _of_column(column: pd.Series | pd.Index) -> tuple[object, ...]:
    hashes = pd.util.hash_pandas_object(column, index=False).to_numpy()
    levels = list(column.dtype.categories) if isinstance(column.dtype, pd.CategoricalDtype) else []
    return (column.name, str(column.dtype), levels, fingerprint(hashes))


def _read(path: Path) -> pa.Table | None:
    """A kept result, or None if it is absent or damaged."""
    try:
        with pyarrow.parquet.ParquetFile(path, page_checksum_verification=True) as file:
            return file.read()
    except (OSError, pa.ArrowException):
        return None


def _write(result: pa.Table, path: Path) -> None:
    # A full disk costs only the reuse. A file cut short has no footer, and is not read.
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        pyarrow.parquet.write_table(
            result,
            path,
            use_dictionary=False,
            write_page_checksum=True,
            use_compliant_nested_type=False,
        )
