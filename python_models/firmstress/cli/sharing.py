"""Builds a model again on its own, if it ran out of the memory that it shared with another."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

OUT_OF_MEMORY = "Out of Memory Error"
_Result = TypeVar("_Result")
_changed = threading.Condition()
_running: set[object] = set()
_wanting_all: list[object] = []


def alone_if_short(build: Callable[[], _Result], roll_back: Callable[[], None]) -> _Result:
    """Call `build`, and once more with no other under way if DuckDB ran out of memory."""
    try:
        with _turn(is_alone=False):
            return build()
    except Exception as failure:
        if OUT_OF_MEMORY not in str(failure):
            raise
    roll_back()
    with _turn(is_alone=True):
        return build()


@contextmanager
def _turn(*, is_alone: bool) -> Iterator[None]:
    own = object()
    with _changed:
        if is_alone:
            _wanting_all.append(own)
            _changed.wait_for(lambda: not _running and _wanting_all[0] is own)
        else:
            _changed.wait_for(lambda: not _wanting_all)
        _running.add(own)
    try:
        yield
    finally:
        with _changed:
            _running.remove(own)
            if is_alone:
                _wanting_all.remove(own)
            _changed.notify_all()
