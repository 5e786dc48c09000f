"""Measures time and peak memory."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

_Result = TypeVar("_Result")


def timed(work: Callable[[], _Result]) -> tuple[_Result, float]:
    started = time.perf_counter()
    result = work()
    return result, time.perf_counter() - started


def peak_of(words: Sequence[str]) -> float:
    """Run a command to its end, and return the gigabytes that it took."""
    return wait_for(subprocess.Popen(words, stdout=subprocess.DEVNULL))


def wait_for(process: subprocess.Popen[Any]) -> float:
    """Wait for a process to end, and return its peak memory in gigabytes."""
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{process.args!r} failed")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
