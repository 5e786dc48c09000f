"""Limits DuckDB's memory, and gives back what Python has freed."""

import ctypes
import gc
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from firmstress.warehouse.settings import Settings


def limit_duckdb(session: "DuckDBPyConnection", settings: "Settings") -> None:
    if settings.duckdb_memory_gb:
        session.execute(f"set memory_limit = '{settings.duckdb_memory_gb}GB'")


def release_memory() -> None:
    """Return to the system the memory that finished work no longer needs."""
    import pyarrow as pa

    pa.default_memory_pool().release_unused()
    # glibc keeps the small arrays that threads have freed.
    if sys.platform == "linux" and hasattr(system := ctypes.CDLL(None), "malloc_trim"):
        system.malloc_trim(0)


def spare_garbage_collector() -> None:
    """Make Python's garbage collector run less often.

    dbt makes thousands of objects for each model, and at Python's default threshold a sixth of a
    small build goes on collecting them.
    """
    gc.set_threshold(50_000, 20, 20)
