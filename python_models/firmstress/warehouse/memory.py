"""Limits DuckDB's memory, and gives back what Python has freed."""

import ctypes
import sys

import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.warehouse.settings import Settings


def limit_duckdb(session: DuckDBPyConnection, settings: Settings) -> None:
    if settings.duckdb_memory_gb:
        session.execute(f"set memory_limit = '{settings.duckdb_memory_gb}GB'")


def release_memory() -> None:
    """Return to the system the memory that finished work no longer needs."""
    pa.default_memory_pool().release_unused()
    # glibc keeps the small arrays that threads have freed.
    if sys.platform == "linux" and hasattr(system := ctypes.CDLL(None), "malloc_trim"):
        system.malloc_trim(0)
