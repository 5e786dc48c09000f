"""Replaces the marts, models and reports of an output folder together, or not at all.

The new files are first written to a staging folder on the disk of each destination. A plan then
lists them, the models and reports change places, and last of all the folder of marts does. That
swap decides: whatever stopped the work, `settle` undoes it before the swap and completes it after.
"""

import os
import shutil
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import BaseModel

from firmstress.warehouse.earlier_sets import PREVIOUS, prune
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.manifests import (
    DATABASE,
    MANIFEST,
    File,
    Manifest,
    draft_of,
    published,
    refuse_to_replace,
    set_name,
    write_whole,
)
from firmstress.warehouse.swapping import REPLACED, swap_in

_PLAN, _STAGING = ".publishing.json", ".publishing"
_BESIDE_THE_MARTS = ("models", "reports")
# DuckDB would apply a user's unsaved edits of the old database to the new one.
_LEAVING_WITH_THE_MARTS = (MANIFEST, f"{DATABASE}.wal")


class _Plan(BaseModel):
    old: Manifest
    new: Manifest
    # Files of the old set that the new one takes over.
    shared: list[File]
    # Files of no set that the new one makes obsolete.
    drafts: list[File]
    sets_to_keep: int

    @property
    def arriving(self) -> list[str]:
        return _beside_the_marts(set(self.new.files) - set(self.shared))

    @property
    def leaving(self) -> list[str]:
        return _beside_the_marts({*self.old.files, *self.drafts} - set(self.shared))


class Publication:
    """A new set of results for an output folder. Stage each file, `commit`, and always `settle`."""

    def __init__(self, out: Path) -> None:
        settle(out)
        self._out, self._staged = out, [MANIFEST]

    def stage(self, name: str) -> Path:
        """Where to write the file that is to have this path in the output folder."""
        path = _waiting(self._out, name, "new")
        path.parent.mkdir(parents=True, exist_ok=True)
        if name not in self._staged:
            self._staged.append(name)
        return path

    def commit(
        self, inputs: str, sets_to_keep: int, drafts: Sequence[str], keeps_models: bool
    ) -> None:
        """Put the staged files in the place of the published set, and of the `drafts`."""
        out, marts = self._out, _marts(self._out)
        old = published(out)
        old.files = [name for name in old.files if name not in drafts]
        shared = [name for name in old.files if keeps_models and name.startswith("models/")]
        new = Manifest(name=_free_name(out, old), inputs=inputs, files=self._staged + shared)
        refuse_to_replace(out, self._staged, [*old.files, *drafts, MANIFEST])
        plan = _Plan(old=old, new=new, shared=shared, drafts=[*drafts], sets_to_keep=sets_to_keep)

        staged = _waiting(out, MANIFEST, "new")
        write_whole(staged, new)
        for entry in _others_in(marts, old):
            # A link costs nothing, and spares a dashboard the wait until `settle` moves its file.
            with suppress(OSError):
                _link(entry, staged.with_name(entry.name))
        write_whole(out / _PLAN, plan)
        for name in plan.leaving:
            _move(out / name, _waiting(out, name, "old"))
        for name in plan.arriving:
            _move(_waiting(out, name, "new"), out / name)
        swap_in(staged.parent, marts)


def settle(out: Path) -> None:
    """Bring the models and reports into line with the marts, and clear what staging left."""
    marts, replaced = _marts(out), _staging(out, "marts") / REPLACED
    if replaced.exists() and not marts.exists():
        replaced.rename(marts)
    if (out / _PLAN).exists():
        plan = _Plan.model_validate_json((out / _PLAN).read_bytes())
        if Manifest.read(out / MANIFEST) == plan.new:
            _complete(out, plan)
        else:
            _undo(out, plan)
    for path in (out / _PLAN, draft_of(out / _PLAN)):
        if path.exists():
            path.unlink()
    for folder in ("marts", *_BESIDE_THE_MARTS):
        if _staging(out, folder).exists():
            shutil.rmtree(_staging(out, folder))


def try_to_settle(out: Path) -> str:
    """Settle the folder, and return a warning if that has to wait."""
    try:
        settle(out)
    except OSError as failure:
        return (
            f"\nThe output folder could not be put in order: {failure}. The marts are whole. The "
            "next build first brings the models and reports into line with them."
        )
    return ""


def _undo(out: Path, plan: _Plan) -> None:
    for name in plan.arriving:
        if not (staged := _waiting(out, name, "new")).exists():
            _move(out / name, staged)
    for name in plan.leaving:
        _move(_waiting(out, name, "old"), out / name)


def _complete(out: Path, plan: _Plan) -> None:
    staging = _staging(out, "marts")
    old_marts = staging / (REPLACED if (staging / REPLACED).exists() else "new")
    for entry in _others_in(old_marts, plan.old):
        _hand_back(entry, _marts(out) / entry.name)

    kept = out / PREVIOUS / plan.old.name
    if plan.sets_to_keep and plan.old.files and not (kept / MANIFEST).exists():
        files = [*dict.fromkeys([*plan.old.files, *_LEAVING_WITH_THE_MARTS])]
        for name in files:
            (kept / name).parent.mkdir(parents=True, exist_ok=True)
            if name in plan.shared:
                with suppress(FileNotFoundError):
                    shutil.copy2(out / name, kept / name)
            elif not name.startswith("marts/"):
                _move(_waiting(out, name, "old"), kept / name)
            # The manifest is written last, since it marks the set as whole.
            elif name != MANIFEST:
                _move(old_marts / Path(name).name, kept / name)
        write_whole(kept / MANIFEST, plan.old.model_copy(update={"files": files}))
    # An earlier set that cannot be read must not hold up this one.
    with suppress(OSError, UserError):
        prune(out, plan.sets_to_keep, plan.new)
    emptied = {(out / name).parent for name in plan.leaving if name.count("/") > 1}
    for folder in sorted(emptied, reverse=True):
        with suppress(OSError):
            folder.rmdir()


def _marts(out: Path) -> Path:
    """The real folder, since a link to another disk must stay a link."""
    return (out / "marts").resolve()


def _staging(out: Path, folder: str) -> Path:
    if folder == "marts":
        return _marts(out).with_name(f".{_marts(out).name}-publishing")
    return out / folder / _STAGING


def _waiting(out: Path, name: str, side: str) -> Path:
    """Where a file of the `new` or the `old` set lies while it is not published."""
    folder, rest = name.split("/", 1)
    return _staging(out, folder) / side / rest


def _beside_the_marts(names: Iterable[str]) -> list[str]:
    return sorted(name for name in names if name.split("/")[0] in _BESIDE_THE_MARTS)


def _free_name(out: Path, old: Manifest) -> str:
    moment = datetime.now()
    # Sets published within a second have names a little ahead of the clock, and must stay in order.
    while (
        set_name(moment) <= old.name <= set_name(moment + timedelta(minutes=1))
        or (out / PREVIOUS / set_name(moment)).exists()
    ):
        moment += timedelta(seconds=1)
    return set_name(moment)


def _others_in(marts: Path, manifest: Manifest) -> list[Path]:
    """The user's own files in a folder of marts, such as a dashboard saved beside its data."""
    ours = {*manifest.files, *_LEAVING_WITH_THE_MARTS}
    entries = sorted(marts.iterdir()) if marts.exists() else []
    return [entry for entry in entries if f"marts/{entry.name}" not in ours]


def _link(entry: Path, target: Path) -> None:
    if entry.is_symlink():
        target.symlink_to(entry.readlink())
    elif entry.is_dir():
        shutil.copytree(entry, target, symlinks=True, copy_function=os.link)
    else:
        os.link(entry, target)


def _hand_back(entry: Path, target: Path) -> None:
    """Move a user's file or folder to the new marts, unless it is there already and no older."""
    if not os.path.lexists(target):
        entry.replace(target)
    elif entry.is_dir() and not entry.is_symlink():
        for inner in sorted(entry.iterdir()):
            _hand_back(inner, target / inner.name)
    elif entry.lstat().st_mtime_ns > target.lstat().st_mtime_ns:
        entry.replace(target)


def _move(source: Path, target: Path) -> None:
    """Move a file if it is there, so that a step can be repeated after a failure."""
    if not source.exists():
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.parent.stat().st_dev == target.parent.stat().st_dev:
        source.replace(target)
    else:
        shutil.copy2(source, target)
        source.unlink()
