"""Shares the cores among the models that run jobs at the same time.

With more threads than cores, jobs fight for the interpreter and push each other out of the cache.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar

_Result = TypeVar("_Result")
_changed = threading.Condition()
# For each set of jobs that is under way, the most cores that it can use.
_wanted: dict[object, int] = {}


@contextmanager
def started(jobs: Sequence[Callable[[], _Result]], cores: int) -> Iterator[list[Future[_Result]]]:
    """Run `jobs` in their order, and provide their futures.

    They get an equal share of the `cores`, or all that other sets of jobs cannot use. On leaving,
    the jobs that have not begun are dropped, and the others are waited for.
    """
    futures: list[Future[_Result]] = [Future() for _ in jobs]
    waiting, sharer = deque(zip(jobs, futures, strict=True)), object()

    def may_work(rank: int) -> bool:
        left_over = cores - sum(each for other, each in _wanted.items() if other is not sharer)
        return rank * len(_wanted) < cores or rank < left_over

    def work(rank: int) -> None:
        while True:
            with _changed:
                _changed.wait_for(lambda: not waiting or may_work(rank))
                if not waiting:
                    return
                job, future = waiting.popleft()
            try:
                future.set_result(job())
            except BaseException as failure:
                future.set_exception(failure)

    threads = [threading.Thread(target=work, args=[at]) for at in range(min(cores, len(jobs)))]
    with _changed:
        _wanted[sharer] = len(threads)
    try:
        for thread in threads:
            thread.start()
        yield futures
    finally:
        with _changed:
            waiting.clear()
            del _wanted[sharer]
            _changed.notify_all()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
