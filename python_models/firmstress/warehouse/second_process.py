"""A second Python process, for libraries that are slow to import.

Threads share one interpreter, so only another process can import on the core that dbt leaves idle.
"""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pkgutil import resolve_name
from subprocess import DEVNULL, PIPE, Popen
from types import ModuleType
from typing import IO, Any

# Great Expectations takes a second to import these, for checks that few suites have.
_SELDOM_USED = ("scipy.stats", "altair")
_GONE = (OSError, EOFError, pickle.UnpicklingError)
_running: list[Popen[bytes]] = []
_turn = threading.Lock()


@contextmanager
def started(*warm_ups: str) -> Iterator[None]:
    """Run the second process for a while. It first imports the modules in `warm_ups`."""
    words = [sys.executable, "-P", "-m", __name__, *warm_ups]
    same_code = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    process = Popen(words, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=same_code)
    _running.append(process)
    try:
        yield
    finally:
        _running.clear()
        process.kill()
        process.communicate()


def call(function: str, *arguments: Any) -> Any:
    """Call `module:function` in the second process, or in this one if that gives no result.

    So the function must do no harm if it runs twice, and what it raises is raised here.
    """
    with _turn:
        for process in _running:
            assert process.stdin and process.stdout
            try:
                _send((function, arguments), process.stdin)
                for result in pickle.load(process.stdout):
                    return result
            except _GONE:
                _running.clear()
    return resolve_name(function)(*arguments)


def begin(function: str, *arguments: Any) -> Callable[[], None]:
    """Start a call whose result is not needed, and return a function that waits for its end.

    Make no other call before then. Nothing is done without a second process, or said of a failure.
    """
    for process in _running:
        assert process.stdin
        with suppress(OSError):
            _send((function, arguments), process.stdin)

    def wait() -> None:
        for process in _running:
            assert process.stdout
            with suppress(*_GONE):
                pickle.load(process.stdout)

    return wait


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


class _ImportedOnUse(ModuleType):
    """Stands in for a module until something is asked of it."""

    # `inspect` asks every module for it.
    __file__ = None

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def _serve(warm_ups: list[str]) -> None:
    """Answer calls until the first process closes the pipe, or dies."""
    from firmstress.warehouse.memory import release_memory
    from firmstress.warehouse.threads import spare_garbage_collector

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    spare_garbage_collector()
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    for name in _SELDOM_USED:
        sys.modules.setdefault(name, _ImportedOnUse(name))
    for name in warm_ups:
        resolve_name(name)
    with suppress(EOFError):
        while True:
            _send(_attempt(*pickle.load(sys.stdin.buffer)), answers)
            release_memory()


def _attempt(function: str, arguments: tuple[Any, ...]) -> list[Any]:
    """A call's result in a list, which is empty if the call raised."""
    with suppress(Exception):
        return [resolve_name(function)(*arguments)]
    return []


if __name__ == "__main__":
    _serve(sys.argv[1:])
