"""Measures the time and peak memory of a function or a command."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import psutil

# What one side of a comparison reports: `seconds`, and its measures of accuracy.
Result = dict[str, Any]
_Result = TypeVar("_Result")
_SECONDS_BETWEEN_SAMPLES = 0.25
_LINES_OF_A_FAILURE = 15


@dataclass(frozen=True)
class Usage:
    """What a command took. `samples` has its gigabytes at moments of `time.time`."""

    seconds: float
    gigabytes: float
    samples: Mapping[float, float]


def timed(work: Callable[[], _Result]) -> tuple[_Result, float]:
    started = time.perf_counter()
    result = work()
    return result, time.perf_counter() - started


@contextmanager
def scratch() -> Iterator[Path]:
    """Provide a temporary folder, which is kept after a failure for its logs."""
    folder = Path(tempfile.mkdtemp(prefix="firmstress-benchmark-"))
    yield folder
    shutil.rmtree(folder)


def run(
    words: Sequence[str | Path], folder: Path, environment: Mapping[str, str] | None = None
) -> Usage:
    """Run a command in a folder, and measure it together with the processes that it starts.

    Its output goes to `progress.log` there, each line with the seconds and gigabytes so far. The
    system starts a child's peak at its parent's size, so the caller must import nothing heavy.
    """
    log, started, ended = folder / "progress.log", time.perf_counter(), threading.Event()
    process = subprocess.Popen(
        words, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    samples, latest = {time.time(): 0.0}, 0.0

    def watch() -> None:
        nonlocal latest
        while not ended.wait(_SECONDS_BETWEEN_SAMPLES):
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                samples[time.time()] = latest = sum(p.memory_info().rss for p in family) / 1e9

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    with log.open("wb", buffering=0) as lines:
        for line in process.stdout or ():
            lines.write(f"{time.perf_counter() - started:.1f} s {latest:.1f} GB ".encode() + line)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    ended.set()
    watcher.join()
    if status:
        ending = "\n".join(log.read_text().splitlines()[-_LINES_OF_A_FAILURE:])
        sys.exit(f"{ending}\n{' '.join(map(str, words))} failed with status {status}. See {log}.")
    # The system's figure misses no moment, but is that of the largest process alone.
    largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    return Usage(seconds, max(largest, *samples.values()), samples)
