"""Sets up the interpreter for a build, whose models and jobs run side by side in threads."""

import atexit
import gc
import importlib
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, lru_cache
from typing import Any

from threadpoolctl import ThreadpoolController


def thread_pools() -> ThreadpoolController:
    """The thread pools of the loaded libraries."""
    return _pools_among(len(sys.modules))


@lru_cache(maxsize=1)
def _pools_among(_modules: int) -> ThreadpoolController:
    """Finding the pools takes longer than a short job, and only an import brings new ones."""
    return ThreadpoolController()


class _SharedLimit:
    """Holds BLAS to one thread from when the first user enters until the last one leaves."""

    def __init__(self) -> None:
        self._lock, self._users, self._limit = threading.Lock(), 0, ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            self._users += 1
            if self._users == 1:
                self._limit.enter_context(thread_pools().limit(limits=1, user_api="blas"))
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if self._users == 0:
                    self._limit.close()


single_threaded_blas = _SharedLimit()


@cache
def import_one_at_a_time() -> None:
    """Make threads take turns to import.

    Heavy libraries are imported on first use. When two threads import parts of scikit-learn or
    SciPy at once, Python breaks their deadlock by handing one of them a half-made module.
    """
    bootstrap: Any = importlib._bootstrap
    load, lock = bootstrap._find_and_load, threading.RLock()

    def load_in_turn(*arguments: Any) -> Any:
        with lock:
            return load(*arguments)

    bootstrap._find_and_load = load_in_turn


def let_idle_blas_sleep() -> None:
    """Keep OpenBLAS's idle threads from spinning on a busy core. Call it before NumPy loads."""
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")


def switch_threads_sooner() -> None:
    """Shorten the wait for the interpreter, which a fit has after each call of NumPy or XGBoost."""
    sys.setswitchinterval(0.0005)


def spare_garbage_collector() -> None:
    """Make Python's garbage collector run less often.

    dbt makes thousands of objects for each model, and at Python's default threshold a sixth of a
    small build goes on collecting them.
    """
    gc.set_threshold(50_000, 20, 20)
    # The last collection would take half a second, to free what the system is about to.
    atexit.register(gc.freeze)
