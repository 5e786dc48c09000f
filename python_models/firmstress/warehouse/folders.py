"""Keeps a second build out of an output folder, and checks that the folder is fit to build in."""

from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.manifests import published_settings
from firmstress.warehouse.publication import settle
from firmstress.warehouse.settings import Settings

_held: dict[Path, FileLock] = {}


def claim(out: Path) -> None:
    """Lock an output folder until `release`, or until the process ends, however it ends.

    It also completes or undoes a publication that was cut short there.
    """
    folder = out.resolve()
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
    try:
        settle(folder)
    except OSError as failure:
        lock.release()
        raise UserError(
            f"The last publication in {folder} was cut short, and cannot be put in order: "
            f"{failure}. Free some space or close that file, and try again."
        ) from None
    _held[folder] = lock


def release(out: Path) -> None:
    if lock := _held.pop(out.resolve(), None):
        lock.release()


def keep_demo_from_real_results(settings: Settings) -> None:
    """Stop the demo, which is what runs when `--data` is forgotten, from replacing real results."""
    rows = published_settings(Path(settings.out)) if settings.source == "demo" else []
    if any(row.get("is_synthetic") is False for row in rows):
        raise UserError(
            f"{settings.out} holds results on real firms, and this build is the synthetic demo. "
            "Give your inputs with --data, or give the demo a folder of its own with --out."
        )


def check_warehouse(path: Path) -> None:
    """Stop with the right remedy if the warehouse cannot be opened."""
    try:
        duckdb.connect(path).close()
    except duckdb.ConnectionException:
        # This very process has it open, from an earlier call of dbt.
        return
    except (OSError, duckdb.Error) as failure:
        cause = str(failure).replace(str(path), path.name).replace(str(path.parent), "")
        if "lock on" in cause or "another process" in cause:
            raise UserError(
                f"{path} is open in another program. Close it there, and point "
                f"BI tools at {path.parent / 'marts'} instead."
            ) from None
        if "Cannot open file" in cause or not path.is_file():
            raise UserError(f"Cannot write to {path}: {failure}. Choose another --out.") from None
        raise UserError(damaged_warehouse(path, cause)) from None


def damaged_warehouse(path: Path, cause: str) -> str:
    return (
        f"{path} is damaged: {cause.splitlines()[0].rstrip('.!')}. Delete it and any "
        f"{path.name}.wal, and run a whole build, which makes it anew. The published results do "
        "not depend on it."
    )
