"""Runs independent jobs side by side, each on one thread, so that no result depends on how many."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from threadpoolctl import threadpool_limits

from firmstress.settings import Settings

_Result = TypeVar("_Result")
_SECONDS_BETWEEN_REPORTS = 10


def run_jobs(
    label: str, jobs: Sequence[Callable[[], _Result]], settings: Settings
) -> list[_Result]:
    """Each job's result, in order. Long runs print their progress."""
    results = []
    reported = time.monotonic()
    with (
        threadpool_limits(1),
        ThreadPoolExecutor(settings.threads, initializer=_one_thread) as pool,
    ):
        for result in pool.map(lambda job: job(), jobs):
            results.append(result)
            if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
                print(f"    {label}: {len(results)} of {len(jobs)}", flush=True)
                reported = time.monotonic()
    return results


def _one_thread() -> None:
    # OpenMP keeps its limit by thread, so each worker must set its own.
    threadpool_limits(1, user_api="openmp")
