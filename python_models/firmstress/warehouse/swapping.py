"""Replaces a folder in one step, where the system can."""

import ctypes
import os
import sys
from pathlib import Path

# Where the old folder goes without an exchange, beside the new one.
REPLACED = "replaced"
_CURRENT_FOLDER, _EXCHANGE = -100, 2


def swap_in(new: Path, current: Path) -> None:
    """Put `new` in the place of `current`, which is left under the name of `new` or as `REPLACED`.

    After a failure, `current` may be at the latter with nothing in its place.
    """
    if current.exists() and _exchange(new, current):
        return
    # Without an exchange, the folder is missing for an instant, but never mixed.
    old = new.with_name(REPLACED)
    if current.exists():
        current.rename(old)
    new.rename(current)


def _exchange(first: Path, second: Path) -> bool:
    if sys.platform == "win32":
        return False
    system, one, other = ctypes.CDLL(None), os.fsencode(first), os.fsencode(second)
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(_CURRENT_FOLDER, one, _CURRENT_FOLDER, other, _EXCHANGE) == 0)
    return hasattr(system, "renamex_np") and system.renamex_np(one, other, _EXCHANGE) == 0
