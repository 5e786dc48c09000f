"""Imports the libraries for fitting while dbt waits for the checks of the inputs."""

from contextlib import suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import Any

from firmstress.warehouse.settings import Settings

_CHECKS = "staging_checks"
# Threads take turns to import, so the checks must first get their own library.
_LIBRARIES = ("firmstress.quality", "xgboost", "sklearn.linear_model", "imblearn.over_sampling")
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
        Thread(target=_import).start()


def _import() -> None:
    for name in _LIBRARIES:
        # The model that needs the library says what is wrong with it.
        with suppress(Exception):
            import_module(name)
