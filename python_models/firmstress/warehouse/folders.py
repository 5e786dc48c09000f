"""Keeps a second build out of an output folder, and replaces a folder in one step."""

import ctypes
import os
import sys
from pathlib import Path

from filelock import FileLock, Timeout

from firmstress.warehouse.errors import UserError

_held: dict[Path, FileLock] = {}
_CURRENT_FOLDER, _EXCHANGE = -100, 2


def claim(out: Path) -> None:
    """Lock an output folder until `release`, or until the process ends, however it ends."""
    folder = out.expanduser().resolve()
    if folder in _held:
        return
    lock = FileLock(folder / ".lock", timeout=0, thread_local=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise UserError(
            f"Another build is running in {folder}. Wait for it to end, or choose another --out."
        ) from None
    except OSError as failure:
        raise UserError(f"Cannot write to {folder}: {failure}. Choose another --out.") from None
    _held[folder] = lock


def release(out: Path) -> None:
    if lock := _held.pop(out.expanduser().resolve(), None):
        lock.release()


def swap_in(new: Path, current: Path) -> None:
    """Put `new` in the place of `current`, which is left beside `new` or under its name."""
    if current.exists() and _exchange(new, current):
        return
    # Without an exchange, the folder is missing for an instant, but never mixed.
    old = new.with_name("replaced")
    if current.exists():
        current.rename(old)
    try:
        new.rename(current)
    except OSError:
        if old.exists():
            old.rename(current)
        raise


def _exchange(first: Path, second: Path) -> bool:
    if sys.platform == "win32":
        return False
    system, one, other = ctypes.CDLL(None), os.fsencode(first), os.fsencode(second)
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(_CURRENT_FOLDER, one, _CURRENT_FOLDER, other, _EXCHANGE) == 0)
    return hasattr(system, "renamex_np") and system.renamex_np(one, other, _EXCHANGE) == 0
