"""Runs a dbt Python model for the `firmstress_table` materialization, and stores its result."""

import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.memory import keep_freed_memory, release_memory

Model = Callable[[Any, Any], Any]

# About a million firm-years with their monthly loans.
_LARGE_WAREHOUSE_BYTES = 10e9
# A model that ends sooner cannot have taken much memory.
_BRIEF_SECONDS = 0.5
_one_at_a_time = threading.Lock()


def as_step(model: Model, draft: str) -> Model:
    """Make `model` write its result to the table `draft`.

    dbt prints a traceback for any exception, so a `UserError` is written there instead, and the
    materialization fails the model with its text.
    """

    def step(dbt: Any, session: DuckDBPyConnection) -> None:
        with _turn(session):
            started = time.monotonic()
            try:
                _store(model(dbt, session), draft, session)
            except UserError as problem:
                _store(pa.table({"_problem": [str(problem)]}), draft, session)
            if time.monotonic() - started > _BRIEF_SECONDS:
                release_memory()

    return step


def first_year_to_build(session: DuckDBPyConnection) -> int:
    """The year from which a table that keeps years needs new rows, or 0 if it needs all."""
    return int(session.execute("select getvariable('first_year')").fetchall()[0][0] or 0)


def materialize(result: None, session: DuckDBPyConnection) -> None:
    """What dbt-duckdb calls to store a model's result. `as_step` has stored it already."""


def _turn(session: DuckDBPyConnection) -> AbstractContextManager[object]:
    """On large data, Python models take turns and keep no freed memory, so that none adds up."""
    size = "select max(used_blocks * block_size) from pragma_database_size()"
    is_large = session.execute(size).fetchall()[0][0] > _LARGE_WAREHOUSE_BYTES
    keep_freed_memory(not is_large)
    return _one_at_a_time if is_large else nullcontext()


def _store(result: Any, name: str, session: DuckDBPyConnection) -> None:
    # A relation belongs to its session, whereas a stream of batches may be reading from it.
    is_relation = isinstance(result, DuckDBPyRelation)
    with nullcontext(session) if is_relation else session.cursor() as writer:
        writer.register("model_result", result)
        writer.execute(f"create or replace table {name} as from model_result")
        writer.unregister("model_result")
