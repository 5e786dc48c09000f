"""Starts dbt without the work that is the same in every build of the bundled project.

Settings reach the models through a table, so the parsed project, its compiled templates and most
models' statements depend only on the code. They are kept in the user's cache folder.
"""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from types import CodeType
from typing import Any

import jinja2
import platformdirs
from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumaro_encoder, extended_mashumuro_decoder
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.events.base_types import BaseEvent, DebugLevel, EventLevel
from dbt_common.events.event_manager import EventManager
from dbt_common.events.event_manager_client import ctx_set_event_manager, get_event_manager

from firmstress.cli.statements import keeping_statements, write_at_once
from firmstress.warehouse.frames import digest
from firmstress.warehouse.project import project_dir

_PARSED_FOLDERS = ("macros", "models", "seeds", "tests/data")
_PARSERS = ("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb", "jinja2")
_VERSIONS_KEPT = 4
_MACRO = re.compile(r"\s*{%-?\s*(macro|materialization)\b")


@contextmanager
def prepared(options: Sequence[str]) -> Iterator[Manifest | None]:
    """Prepare dbt for a build, and provide the parsed project. `options` say where it may write."""
    folder = _cache_folder()
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with _without_debug_events():
        parsed = _manifest(folder / "manifest.msgpack", options)
        with keeping_statements(folder / "statements.json"), _keeping_templates(folder):
            yield parsed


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


@contextmanager
def _keeping_templates(folder: Path) -> Iterator[None]:
    """Give dbt's macros Jinja's cache of bytecode, which Jinja uses only for named files."""
    cache = jinja2.FileSystemBytecodeCache(str(folder))

    def compile_once(environment: jinja2.Environment, source: Any, *more: Any) -> CodeType:
        # Other templates, such as the profile's, can hold a user's text.
        if more or not _MACRO.match(str(source)):
            return jinja2.Environment.compile(environment, source, *more)  # type: ignore[no-any-return]
        # dbt's kinds of environment compile the same text differently.
        name = f"{type(environment).__name__} {source}"
        bucket = jinja2.bccache.Bucket(environment, cache.get_cache_key(name), "")
        with suppress(OSError):
            cache.load_bytecode(bucket)
        if bucket.code is None:
            bucket.code = jinja2.Environment.compile(environment, source)
            with suppress(OSError):
                cache.dump_bytecode(bucket)
        return bucket.code

    MacroFuzzEnvironment.compile = compile_once  # type: ignore[assignment]
    try:
        yield
    finally:
        del MacroFuzzEnvironment.compile


@contextmanager
def _without_debug_events() -> Iterator[None]:
    """Drop the dozen debug events of each model, which dbt would encode even for no log."""

    def defer(event: BaseEvent, *words: Any, **fields: Any) -> None:
        vars(event)["deferred"] = (words, fields)

    usual = get_event_manager()
    ctx_set_event_manager(_QuietEvents())
    DebugLevel.__init__ = defer  # type: ignore[assignment]
    try:
        yield
    finally:
        del DebugLevel.__init__
        ctx_set_event_manager(usual)


class _QuietEvents(EventManager):
    def fire_event(
        self, e: BaseEvent, level: EventLevel | None = None, *more: Any, **named: Any
    ) -> None:
        if (level or e.level_tag()) == EventLevel.DEBUG:
            return
        if deferred := vars(e).get("deferred"):
            BaseEvent.__init__(e, *deferred[0], **deferred[1])
        super().fire_event(e, level, *more, **named)
