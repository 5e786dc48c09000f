"""Sends jobs to a Dask cluster, which is an optional extra."""

import logging
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any, TypeVar

from firmstress import __version__
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.rules import code_digest

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")
_SECONDS_TO_CONNECT = 5
_REMEDY = "or remove the setting 'dask_scheduler' to work on this machine."


def connect(address: str) -> Any:
    """Connect to the Dask scheduler, and check that its workers have this code."""
    try:
        from distributed import Client
    except ImportError:
        raise UserError(f"Dask is not installed. Install firmstress[dask], {_REMEDY}") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as failure:
        raise UserError(
            f"No Dask scheduler answers at {address} ({failure}). Start one, {_REMEDY}"
        ) from None
    # Installs from two commits share a version, and results are kept under this side's code.
    found = client.run(code_digest, on_error="return")
    same = sum(each == code_digest() for each in found.values())
    if not found or same < len(found):
        client.close()
        raise UserError(
            f"The Dask scheduler at {address} needs workers that all have the same code as this "
            f"firmstress {__version__}, and {same} of its {len(found)} do. Start such workers, "
            f"{_REMEDY}"
        )
    return client


def run(work: Callable[[_Job], _Result], jobs: Sequence[_Job], address: str) -> Iterator[_Result]:
    """Run `work` on each job on the Dask cluster, and yield the results in order.

    The scheduler keeps each job, and gives it to another worker if one dies.
    """
    with connect(address) as client:
        from distributed import KilledWorker

        # The filter stays, since to restore it would undo that of a model in another thread.
        warnings.filterwarnings("ignore", "Sending large graph")
        futures = [client.submit(work, job, pure=False) for job in jobs]
        try:
            yield from (future.result() for future in futures)
        except (KilledWorker, CancelledError, OSError) as failure:
            raise UserError(
                f"The Dask cluster at {address} failed: {failure}. Check the workers' memory and "
                f"logs, {_REMEDY}"
            ) from None
