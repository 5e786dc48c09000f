"""Keeps the quality pages of a run that is not published, apart from those of the one that is."""

from collections.abc import Mapping
from pathlib import Path

from firmstress.warehouse.manifests import (
    QUALITY,
    RUN_SETTINGS,
    Manifest,
    published,
    refuse_to_replace,
    write_whole,
)

_RECORD = f"{QUALITY}/.unpublished.json"


def drafts_folder(out: Path) -> str:
    """Where an unpublished run's pages go: aside, if a published report links to others."""
    return f"{QUALITY}/unpublished" if (out / RUN_SETTINGS).exists() else QUALITY


def listed_drafts(out: Path) -> list[str]:
    """The pages of the last unpublished run, and the record of them."""
    record = Manifest.read(out / _RECORD)
    return [*record.files, _RECORD] if record else []


def write_drafts(out: Path, pages: Mapping[str, bytes]) -> list[str]:
    """Replace the last unpublished run's pages by these, and return their paths from `out`."""
    folder = drafts_folder(out)
    files = {f"{folder}/{name}": content for name, content in pages.items()}
    earlier = set(listed_drafts(out)) - {_RECORD}
    if folder == QUALITY and not (out / _RECORD).exists():
        earlier = {name for name in published(out).files if name.startswith(QUALITY)}
    refuse_to_replace(out, list(files), list(earlier))

    (out / folder).mkdir(parents=True, exist_ok=True)
    # Listed first, so that a page is never left without an owner.
    write_whole(out / _RECORD, Manifest(files=sorted(earlier | set(files))))
    for name, content in files.items():
        (out / name).write_bytes(content)
    # The page of a vintage that this run does not have would pass for a current one.
    for name in earlier - set(files):
        (out / name).unlink(missing_ok=True)
    write_whole(out / _RECORD, Manifest(files=sorted(files)))
    return list(files)
