"""Starts dbt without the work that is the same in every build of the bundled project.

Settings reach the models through a table, so the parsed project and its models' statements
depend only on the code. Both are kept in the user's cache folder, which holds none of their data.
"""

import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import platformdirs
from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumaro_encoder, extended_mashumuro_decoder
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager
from dbt_common.events.event_manager_client import ctx_set_event_manager

from firmstress.cli.statements import keeping_statements, write_at_once
from firmstress.warehouse.frames import digest
from firmstress.warehouse.project import project_dir

_PARSED_FOLDERS = ("macros", "models", "seeds", "tests/data")
_PARSERS = ("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb", "jinja2")
_VERSIONS_KEPT = 4


@contextmanager
def prepared(options: Sequence[str]) -> Iterator[Manifest | None]:
    """Prepare dbt for a build, and provide the parsed project. `options` say where it may write."""
    ctx_set_event_manager(_WithoutDebugEvents())
    folder = _cache_folder()
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with keeping_statements(folder / "statements.json"):
        yield _manifest(folder / "manifest.msgpack", options)


def _cache_folder() -> Path:
    root = project_dir()
    paths = [root / "dbt_project.yml", root / "selectors.yml"]
    paths += sorted(path for name in _PARSED_FOLDERS for path in (root / name).rglob("*.*"))
    files = [(str(path), path.read_bytes()) for path in paths if path.suffix != ".pyc"]
    name = digest(files, [version(name) for name in _PARSERS])[:32]
    return platformdirs.user_cache_path("firmstress", appauthor=False) / name


def _manifest(path: Path, options: Sequence[str]) -> Manifest | None:
    """The parsed project, or None if it does not parse, so that the build reports why."""
    # Whatever is wrong with the file, parsing again mends it.
    with suppress(Exception):
        return Manifest.from_msgpack(path.read_bytes(), extended_mashumuro_decoder)
    parsed = dbtRunner().invoke(["parse", *options, "--no-write-json"]).result
    if not isinstance(parsed, Manifest):
        return None
    with suppress(OSError):
        write_at_once(path, parsed.to_msgpack(extended_mashumaro_encoder))
        versions = sorted(path.parents[1].iterdir(), key=lambda each: each.stat().st_mtime)
        for old in versions[:-_VERSIONS_KEPT]:
            shutil.rmtree(old)
    return parsed


class _WithoutDebugEvents(EventManager):
    """Drops the dozen debug events of each model, which dbt formats even if no log takes them."""

    def fire_event(
        self, e: BaseEvent, level: EventLevel | None = None, *more: Any, **named: Any
    ) -> None:
        if (level or e.level_tag()) != EventLevel.DEBUG:
            super().fire_event(e, level, *more, **named)
