"""Shows how far a build has come, in named stages.

dbt takes models from several stages in turn, so a stage gets its line when its last model is done.
A terminal also has one live line. That is redrawn with a carriage return and spaces, since older
Windows consoles know no escape codes. A log gets a copy of it now and then.
"""

import shutil
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import Any, Self

from firmstress.warehouse.project import project_dir
from firmstress.warehouse.workers import progress_listeners

_READING, _RATIOS, _PUBLISHING = "Reading and checking inputs", "Ratios and defaults", "Results"
_OWN_MODELS = "Your own models"
_BY_CAPABILITY = {
    "run": _READING,
    "intake": _READING,
    "firms": _RATIOS,
    "early_warning": "Early-warning signals",
    "annual_pd": "Annual PDs",
    "hazard": "Annual PDs",
    "monthly_pd": "Monthly PDs",
    "scenario": "Scenarios",
    "term_structure": "PDs by horizon",
    "stress": "Stress test",
    "capital": "Lenders' losses and capital",
    "results": _PUBLISHING,
}
# The checks count with what they check. Their models' names start with that layer.
_BY_LAYER = {"core": _RATIOS, "marts": _PUBLISHING}
_ENDINGS = ("LogModelResult", "LogSeedResult")
_BAR = 20
_SECONDS_BETWEEN_LOG_LINES = 120


def stage_of(node_id: str) -> str | None:
    """The stage of one of dbt's nodes. Tests and hooks have none."""
    kind, package, name = node_id.split(".")[:3]
    if kind not in ("model", "seed"):
        return None
    if package != "firmstress":
        return _OWN_MODELS
    capability = _capabilities().get(name, "intake")
    if capability == "quality":
        return _BY_LAYER.get(name.partition("_")[0], _READING)
    return _BY_CAPABILITY[capability]


@cache
def _capabilities() -> dict[str, str]:
    models = project_dir() / "models"
    return {path.stem: path.relative_to(models).parts[0] for path in models.glob("*/*/**/*.*")}


def _selected() -> Iterable[str]:
    """The nodes of this build, which dbt's macros know as `selected_resources`."""
    from dbt import selected_resources

    return list(selected_resources.SELECTED_RESOURCES)


class Progress:
    """The display of one build. Give `listen` to dbt, which calls it from each of its threads."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._began = time.monotonic()
        self._planned: Counter[str] = Counter()
        self._done: Counter[str] = Counter()
        self._running: dict[str, str] = {}
        self._jobs = ""
        self._drawn = 0
        self._turn, self._ended = threading.Lock(), threading.Event()
        self._clock = threading.Thread(target=self._tick, daemon=True)

    def __enter__(self) -> Self:
        progress_listeners.append(self._note_jobs)
        self._clock.start()
        return self

    def __exit__(self, *_: object) -> None:
        progress_listeners.pop()
        self._ended.set()
        self._clock.join()
        self._draw("")

    def listen(self, event: Any) -> None:
        if event.info.name not in ("LogStartLine", *_ENDINGS):
            return
        node = event.data.node_info
        if (stage := stage_of(node.unique_id)) is None:
            return
        with self._turn:
            self._planned = self._planned or Counter(filter(None, map(stage_of, _selected())))
            if event.info.name in _ENDINGS:
                self._end(node.unique_id, stage, has_failed=event.info.level == "error")
            else:
                self._running[node.unique_id] = stage
                self._draw(self._live_line())

    def _end(self, node_id: str, stage: str, has_failed: bool) -> None:
        self._running.pop(node_id, None)
        self._jobs = ""
        self._done[stage] += not has_failed
        if not has_failed and self._done[stage] == self._planned[stage]:
            place = sum(self._done[each] >= size for each, size in self._planned.items())
            self._draw("")
            line = f"[{place:>2}/{len(self._planned)}] {stage:<28} done at {self._elapsed()}"
            print(line, flush=True)

    def _note_jobs(self, _label: str, done: int, count: int) -> None:
        self._jobs = f" ({done} of {count} jobs)"

    def _tick(self) -> None:
        """Show signs of life, since a large build can end no stage for half an hour."""
        while not self._ended.wait(1 if self._is_live else _SECONDS_BETWEEN_LOG_LINES):
            with self._turn:
                if self._is_live:
                    self._draw(self._live_line())
                else:
                    print(self._live_line(), flush=True)

    def _live_line(self) -> str:
        filled = _BAR * self._done.total() // max(self._planned.total(), 1)
        stages = ", ".join(dict.fromkeys(self._running.values()))
        doing = stages or ("" if self._planned else "Starting")
        return f"[{'#' * filled:-<{_BAR}}] {self._elapsed()} {doing}{self._jobs}"

    def _elapsed(self) -> str:
        return "{}:{:02}".format(*divmod(int(time.monotonic() - self._began), 60))

    def _draw(self, line: str) -> None:
        if self._is_live:
            # A line that wraps could not be redrawn.
            line = line[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{self._drawn}}\r", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)
