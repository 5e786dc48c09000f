"""Limits DuckDB's memory, and decides when to give back what Python has freed."""

import ctypes
import math
import mmap
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from firmstress.warehouse.settings import Settings

# DuckDB's own limit is 80% of the machine's memory, which leaves the models too little.
_ITS_SHARE, _OUR_SHARE = 0.8, 1 / 3
_LEAST_BY_DEFAULT = 4e9
_WHEN_EMPTIED = 0.25e9
_WORTH_RELEASING = 2e9
# M_TRIM_THRESHOLD, M_TOP_PAD and M_MMAP_THRESHOLD: where glibc settles by itself, and what keeps
# memory. A pad as large as a thread's heap saves that heap from being unmapped.
_MALLOC_OPTIONS = {-1: (64 << 20, 256 << 20), -2: (128 << 10, 64 << 20), -3: (32 << 20, 32 << 20)}
# M_ARENA_MAX.
_MOST_HEAPS = -8
_is_keeping = False


def limit_duckdb(session: DuckDBPyConnection, settings: Settings) -> None:
    """Apply `duckdb_memory_gb`, or else our default, unless the user's profile has set a limit."""
    with duckdb.connect() as untouched:
        its_own = _limit(untouched)
    ours = max(its_own / _ITS_SHARE * _OUR_SHARE, _LEAST_BY_DEFAULT)
    if settings.duckdb_memory_gb:
        _set_limit(session, settings.duckdb_memory_gb * 1e9)
    elif ours < its_own == _limit(session):
        _set_limit(session, ours)


def empty_duckdb(session: DuckDBPyConnection) -> None:
    """Have DuckDB give back the blocks that it caches."""
    limit = _limit(session)
    with suppress(duckdb.OutOfMemoryException):
        _set_limit(session, _WHEN_EMPTIED)
    _set_limit(session, limit)


def keep_freed_memory(is_wanted: bool) -> None:
    """Have glibc keep what is freed until `release_memory`, or else hand it back as it likes to.

    The system must clear new pages for each batch whose arrays were handed back.
    """
    global _is_keeping
    if (system := _glibc()) is not None:
        _is_keeping = is_wanted
        for option, (usual, keeping) in _MALLOC_OPTIONS.items():
            system.mallopt(option, keeping if is_wanted else usual)


def share_freed_memory(cores: int) -> None:
    """Have glibc use one heap for each core. Call it before any thread starts.

    It would deal threads among eight times as many, and each heap keeps what was freed in it.
    """
    if (system := _glibc()) is not None:
        system.mallopt(_MOST_HEAPS, cores)


def release_memory() -> None:
    """Return to the system the memory that finished work no longer needs.

    A process that keeps freed memory does so only once it holds much.
    """
    if _is_keeping and _resident_bytes() <= _WORTH_RELEASING:
        return
    pa.default_memory_pool().release_unused()
    if (system := _glibc()) is not None:
        system.malloc_trim(0)


@cache
def _glibc() -> ctypes.CDLL | None:
    if sys.platform == "linux" and hasattr(system := ctypes.CDLL(None), "malloc_trim"):
        return system
    return None


def _resident_bytes() -> float:
    try:
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    except OSError:
        return math.inf


def _limit(session: DuckDBPyConnection) -> int:
    query = "select parse_formatted_bytes(current_setting('memory_limit'))"
    return int(session.execute(query).fetchall()[0][0])


def _set_limit(session: DuckDBPyConnection, limit: float) -> None:
    session.execute(f"set memory_limit = '{limit:.0f}B'")
