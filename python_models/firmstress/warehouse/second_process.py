"""A second Python process, for libraries that are slow to import and for some of the jobs.

Threads share one interpreter, so only another process runs Python on the core that dbt leaves idle.
"""

import io
import math
import os
import pickle
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pkgutil import resolve_name
from subprocess import DEVNULL, PIPE, Popen
from types import ModuleType, SimpleNamespace
from typing import IO, Any, NamedTuple, Self

# Great Expectations takes a second to import these, for checks that few suites have.
_SELDOM_USED = ("scipy.stats", "altair")
_GONE = (OSError, EOFError, pickle.UnpicklingError)
# More would take long to send, and be held twice.
_MOST_BYTES = 32 << 20
_PIPE_BYTES = 1 << 20
_SECONDS_TO_REST = 0.5
_running: list[Popen[bytes]] = []
_turn = threading.Lock()


@contextmanager
def started(*warm_ups: str) -> Iterator[None]:
    """Run the second process for a while. It first imports the modules in `warm_ups`."""
    words = [sys.executable, "-P", "-m", __name__, *warm_ups]
    ours = {
        "PYTHONPATH": os.pathsep.join(sys.path),
        # It lays out the summary, and has no terminal to measure.
        "COLUMNS": str(shutil.get_terminal_size((0, 0)).columns),
        **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1"),
    }
    process = Popen(words, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=os.environ | ours)
    _widen(process.stdin)
    _running.append(process)
    try:
        yield
    finally:
        _running.clear()
        process.kill()
        process.communicate()


def _widen(pipe: Any) -> None:
    """Let a pipe hold more, where the system can. A job's data would fill it hundreds of times."""
    with suppress(ImportError, AttributeError, OSError):
        import fcntl

        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def stop() -> None:
    """End the second process early, and so leave all calls to this one."""
    while _running:
        _running.pop().kill()


def call(function: str, *arguments: Any) -> Any:
    """Call `module:function` in the second process, or in this one if that gives no result.

    So the function must do no harm if it runs twice, and what it raises is raised here.
    """
    with _turn:
        results = _ask(_Message.of((function, arguments))) if _running else []
    return results[0] if results else resolve_name(function)(*arguments)


class Relay:
    """Makes calls of one function as `call` does, but here while the second process is busy.

    Once a call's data is too large to send, or cannot be sent, the later ones stay here too.
    """

    def __init__(self, function: str) -> None:
        self._function, self._can_send = function, True

    def __call__(self, *arguments: Any) -> Any:
        results = []
        if self._can_send and _running and _turn.acquire(blocking=False):
            try:
                results = self._send(arguments)
            finally:
                _turn.release()
        return results[0] if results else resolve_name(self._function)(*arguments)

    def _send(self, arguments: tuple[Any, ...]) -> list[Any]:
        try:
            message = _Message.of((self._function, arguments), _MOST_BYTES)
        # Another job may be filling a cache in the same data.
        except (AttributeError, OverflowError, RuntimeError, TypeError, pickle.PicklingError):
            self._can_send = False
            return []
        return _ask(message)


def begin(function: str, *arguments: Any) -> Callable[[], None]:
    """Start a call whose result is not needed, and return a function that waits for its end.

    Make no other call before then. Nothing is done without a second process, or said of a failure.
    """
    for process in _running:
        assert process.stdin
        with suppress(OSError):
            _Message.of((function, arguments)).send(process.stdin)

    def wait() -> None:
        for process in _running:
            assert process.stdout
            with suppress(*_GONE):
                _Message.receive(process.stdout)

    return wait


class _Message(NamedTuple):
    """A pickle, with its arrays beside it so that they are not copied."""

    parts: list[memoryview]

    @classmethod
    def of(cls, content: object, most_bytes: float = math.inf) -> Self:
        """Raises `OverflowError` as soon as it passes `most_bytes`, since a pickle copies much."""
        head, arrays = io.BytesIO(), list[memoryview]()

        def counted(part: Any) -> Any:
            nonlocal most_bytes
            if (most_bytes := most_bytes - memoryview(part).nbytes) < 0:
                raise OverflowError
            return part

        file = SimpleNamespace(write=lambda part: head.write(counted(part)))
        pickle.dump(content, file, 5, buffer_callback=lambda a: arrays.append(counted(a.raw())))
        return cls([head.getbuffer(), *arrays])

    def send(self, pipe: IO[bytes]) -> None:
        pickle.dump(list(map(len, self.parts)), pipe)
        pipe.writelines(self.parts)
        pipe.flush()

    @staticmethod
    def receive(pipe: Any) -> Any:
        parts = [bytearray(size) for size in pickle.load(pipe)]
        if any(pipe.readinto(part) < len(part) for part in parts):
            raise EOFError
        return pickle.loads(parts[0], buffers=parts[1:])


def _ask(message: _Message) -> list[Any]:
    for process in _running:
        assert process.stdin and process.stdout
        try:
            message.send(process.stdin)
            return list(_Message.receive(process.stdout))
        except _GONE:
            _running.clear()
    return []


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
    from firmstress.warehouse.memory import keep_freed_memory, release_memory
    from firmstress.warehouse.threads import import_one_at_a_time, spare_garbage_collector

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    spare_garbage_collector()
    import_one_at_a_time()
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    for name in _SELDOM_USED:
        sys.modules.setdefault(name, _ImportedOnUse(name))
    for name in warm_ups:
        resolve_name(name)

    def rest() -> None:
        keep_freed_memory(False)
        release_memory()

    resting = threading.Timer(0, rest)
    with suppress(EOFError):
        while request := _Message.receive(sys.stdin.buffer):
            resting.cancel()
            keep_freed_memory(True)
            _Message.of(_attempt(*request)).send(answers)
            del request
            # Jobs come in rows, and each can use the pages of the last.
            resting = threading.Timer(_SECONDS_TO_REST, rest)
            resting.start()


def _attempt(function: str, arguments: tuple[Any, ...]) -> list[Any]:
    """A call's result in a list, which is empty if the call raised."""
    with suppress(Exception):
        return [resolve_name(function)(*arguments)]
    return []


if __name__ == "__main__":
    _serve(sys.argv[1:])
