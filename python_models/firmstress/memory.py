"""Keeps DuckDB's cache and a Python model's own memory from adding up."""

from contextlib import suppress

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.settings import Settings


def limit_duckdb(session: DuckDBPyConnection, settings: Settings) -> None:
    if settings.duckdb_memory_gb:
        session.execute(f"set memory_limit = '{settings.duckdb_memory_gb}GB'")


def make_room(session: DuckDBPyConnection, settings: Settings) -> None:
    """DuckDB gives up cached tables only when it nears its limit, so that is briefly lowered."""
    pa.default_memory_pool().release_unused()
    if settings.duckdb_memory_gb:
        with suppress(duckdb.OutOfMemoryException):
            session.execute("set memory_limit = '200MB'")
        limit_duckdb(session, settings)
