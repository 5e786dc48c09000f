"""Keeps DuckDB's cache and a Python model's own memory from adding up."""

import ctypes
import sys
from contextlib import suppress

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.warehouse.settings import Settings


def limit_duckdb(session: DuckDBPyConnection, settings: Settings) -> None:
    if settings.duckdb_memory_gb:
        session.execute(f"set memory_limit = '{settings.duckdb_memory_gb}GB'")


def make_room(session: DuckDBPyConnection, settings: Settings) -> None:
    """Free the memory that DuckDB and earlier models hold but no longer need.

    DuckDB gives up cached tables only when it nears its limit, so that is briefly lowered.
    """
    pa.default_memory_pool().release_unused()
    # glibc keeps the small arrays that earlier models' threads have freed.
    if sys.platform == "linux" and hasattr(system := ctypes.CDLL(None), "malloc_trim"):
        system.malloc_trim(0)
    if settings.duckdb_memory_gb:
        with suppress(duckdb.OutOfMemoryException):
            session.execute("set memory_limit = '200MB'")
        limit_duckdb(session, settings)
