"""Runs independent jobs side by side, each on one thread, so that no result depends on how many."""

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

from firmstress.warehouse import cluster, cores, second_process
from firmstress.warehouse.memory import release_memory
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.threads import import_one_at_a_time, single_threaded_blas, thread_pools

_Result = TypeVar("_Result")
_SECONDS_BETWEEN_REPORTS = 10
# Jobs that end sooner cannot have taken much memory.
_BRIEF_SECONDS = 1
_this_thread = threading.local()

# The last one is told of a long run's label, its finished jobs and their total.
progress_listeners: list[Callable[[str, int, int], None]] = [
    lambda label, done, count: print(f"    {label}: {done} of {count}", flush=True)
]

import_one_at_a_time()


def run_jobs(
    label: str,
    jobs: Sequence[Callable[[], _Result]],
    settings: Settings,
    *,
    stay_local: bool = False,
) -> list[_Result]:
    """Run jobs side by side, and return their results in order. Long runs print their progress.

    They go to the Dask cluster if there is one, and otherwise some go to the second process.
    `stay_local` is for jobs whose data would take longer to send than to work on.
    """
    if getattr(_this_thread, "is_in_job", False) or not jobs:
        return [job() for job in jobs]
    if settings.dask_scheduler and not stay_local:
        return _collect(label, cluster.run(_run, jobs, settings.dask_scheduler), len(jobs))
    started = time.monotonic()
    # A job that runs in the second process never waits for this one's interpreter.
    run = _run if stay_local else second_process.Relay(f"{__name__}:_run")
    limited = [partial(run, job) for job in jobs]
    with single_threaded_blas(), cores.started(limited, settings.threads) as futures:
        results = _collect(label, (each.result() for each in futures), len(jobs))
    # The next jobs get new threads, which may not reuse what these have freed.
    if time.monotonic() - started > _BRIEF_SECONDS:
        release_memory()
    return results


def check_cluster(settings: Settings) -> None:
    if settings.dask_scheduler:
        cluster.connect(settings.dask_scheduler).close()


def _run(job: Callable[[], _Result]) -> _Result:
    if not getattr(_this_thread, "is_in_job", False):
        # OpenMP keeps its limit by thread, so each worker must set its own.
        thread_pools().limit(limits=1)
        _this_thread.is_in_job = True
    return job()


def _collect(label: str, arriving: Iterable[_Result], count: int) -> list[_Result]:
    results, reported = [], time.monotonic()
    for result in arriving:
        results.append(result)
        if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            progress_listeners[-1](label, len(results), count)
            reported = time.monotonic()
    return results
