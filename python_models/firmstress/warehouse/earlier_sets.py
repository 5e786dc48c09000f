"""Removes the earlier sets of results that are no longer to be kept."""

from contextlib import suppress
from pathlib import Path

from firmstress.warehouse.manifests import MANIFEST, Manifest

PREVIOUS = "previous"


def prune(out: Path, sets_to_keep: int, current: Manifest) -> None:
    """Keep the latest sets, and the latest one from other inputs than the `current` set's.

    Trying a few scenarios would otherwise push out last quarter's results. A set whose folder the
    user has renamed is theirs.
    """
    folders = sorted((out / PREVIOUS).glob("*"), reverse=True)
    found = {folder: Manifest.read(folder / MANIFEST) for folder in folders}
    sets = {folder: each for folder, each in found.items() if each and each.name == folder.name}
    kept = list(sets)[:sets_to_keep]
    if sets_to_keep:
        kept += [folder for folder, each in sets.items() if each.inputs != current.inputs][:1]
    for folder in sets.keys() - kept:
        # A set that is open somewhere stays until a later build.
        with suppress(OSError):
            _remove(folder, sets[folder])


def _remove(folder: Path, manifest: Manifest) -> None:
    # The manifest goes last, so that a later build can finish the work.
    for name in [*(name for name in manifest.files if name != MANIFEST), MANIFEST]:
        (folder / name).unlink(missing_ok=True)
    parents = {folder / parent for name in manifest.files for parent in Path(name).parents}
    for parent in sorted({*parents, folder.parent}, reverse=True):
        with suppress(OSError):
            parent.rmdir()
