"""Imports the libraries for fitting in each process, at a time when its core would be idle."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Any

from firmstress.demo.writing import folder_to_read
from firmstress.warehouse.settings import Settings

_CHECKS = "staging_checks"
# Threads take turns to import, so the checks must first get their own libraries.
_OF_CHECKS = ("firmstress.quality", "pandas.core.methods.to_dict")
_OF_FITS = ("xgboost", "sklearn.linear_model")
# Smaller inputs are checked at once, and seldom hold enough defaults for a fit.
_FEWEST_BYTES = 1_000_000


def is_likely_to_fit(settings: Settings) -> bool:
    if settings.data is None:
        return settings.source == "demo"
    with suppress(OSError):
        return sum(each.stat().st_size for each in Path(settings.data).rglob("*")) >= _FEWEST_BYTES
    return False


def import_during_checks(event: Any) -> None:
    """Listen to dbt, and start the imports when the second process starts on the checks."""
    if event.info.name == "LogStartLine" and event.data.node_info.node_name == _CHECKS:
        _start_importing(*_OF_CHECKS, *_OF_FITS, "imblearn.over_sampling")


def prepare_second_process(settings: Settings) -> None:
    """The second process's work while dbt starts: the demo's inputs, and then its imports."""
    folder_to_read(settings)
    _start_importing(*_OF_FITS)


def _start_importing(*names: str) -> None:
    def in_turn() -> None:
        for name in names:
            # The model that needs the library says what is wrong with it.
            with suppress(Exception):
                import_module(name)

    Thread(target=in_turn).start()
