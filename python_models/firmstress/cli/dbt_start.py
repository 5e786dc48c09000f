"""Starts dbt without the work that is the same in every build of the bundled project.

Settings reach the models through a table, so the parsed project, its compiled templates and most
models' statements depend only on the code. They are kept in the user's cache folder.
"""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from types import CodeType
from typing import Any
from unittest.mock import patch

import jinja2
import platformdirs
from dbt.cli.main import dbtRunner
from dbt.compilation import Linker
from dbt.contracts.graph.manifest import Manifest
from dbt.parser.macros import MacroParser
from dbt.parser.manifest import (
    ManifestLoader,
    extended_mashumaro_encoder,
    extended_mashumuro_decoder,
)
from dbt.parser.schemas import ParseResult
from dbt.parser.search import FileBlock
from dbt.parser.unit_tests import UnitTestParser
from dbt_common.clients import agate_helper
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events import functions
from dbt_common.events.base_types import BaseEvent, DebugLevel, EventLevel
from dbt_common.events.event_manager import EventManager
from dbt_common.events.event_manager_client import ctx_set_event_manager, get_event_manager
from dbt_common.exceptions import env_secrets

from firmstress.cli.contexts import with_quicker_contexts
from firmstress.cli.order import in_quickest_order
from firmstress.cli.statements import keeping_statements, write_at_once
from firmstress.warehouse.frames import digest
from firmstress.warehouse.project import project_dir

_PARSED_FOLDERS = ("macros", "models", "seeds", "tests/data")
_PARSERS = ("dbt-core", "dbt-common", "dbt-adapters", "dbt-duckdb", "jinja2")
_VERSIONS_KEPT = 4
# Half of dbt's own macros, by their paths. Python models and seeds need the two exceptions.
_UNUSED_MACROS = re.compile(
    r"/(utils|snapshots|functions|clone|materialized_view|incremental\w*)/"
    r"(?!is_incremental|data_types)"
)
_MACRO = re.compile(r"\s*{%-?\s*(macro|materialization)\b")


@contextmanager
def prepared(options: Sequence[str]) -> Iterator[Manifest | None]:
    """Prepare dbt for a build, and provide the parsed project. `options` say where it may write."""
    folder = _cache_folder()
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (
        _without_debug_events(),
        _without_needless_checks(),
        _keeping_templates(folder),
        with_quicker_contexts(),
    ):
        parsed = _manifest(folder / "manifest.msgpack", options)
        with keeping_statements(folder / "statements.json"), in_quickest_order():
            yield parsed


def _cache_folder() -> Path:
    root = project_dir()
    paths = [root / "dbt_project.yml", root / "selectors.yml", Path(__file__)]
    paths += sorted(path for name in _PARSED_FOLDERS for path in (root / name).rglob("*.*"))
    files = [(str(path), path.read_bytes()) for path in paths if path.suffix != ".pyc"]
    name = digest(files, [version(name) for name in _PARSERS])[:32]
    return platformdirs.user_cache_path("firmstress", appauthor=False) / name


def _manifest(path: Path, options: Sequence[str]) -> Manifest | None:
    """The parsed project, or None if it does not parse, so that the build reports why."""
    # Whatever is wrong with the file, parsing again mends it.
    with suppress(Exception):
        return Manifest.from_msgpack(path.read_bytes(), extended_mashumuro_decoder)
    with _parsing_only_for_a_build():
        words = ["parse", *options, "--no-write-json", "--no-partial-parse"]
        parsed = dbtRunner().invoke(words).result
    if not isinstance(parsed, Manifest):
        return None
    # Only dbt's own partial parsing reads this copy of the project's files.
    parsed.files.clear()
    with suppress(OSError):
        write_at_once(path, parsed.to_msgpack(extended_mashumaro_encoder))
        versions = sorted(path.parents[1].iterdir(), key=lambda each: each.stat().st_mtime)
        for old in versions[:-_VERSIONS_KEPT]:
            shutil.rmtree(old)
    return parsed


@contextmanager
def _parsing_only_for_a_build() -> Iterator[None]:
    """Leave out what a build of the bundled project never reads."""
    parse_macros = MacroParser.parse_file

    def parse_if_used(parser: MacroParser, block: FileBlock) -> None:
        if not _UNUSED_MACROS.search(Path(block.path.original_file_path).as_posix()):
            parse_macros(parser, block)

    with (
        # dbt parses each macro twice, and then binds it anew for each template that it renders.
        patch.object(MacroParser, "parse_file", parse_if_used),
        patch.object(UnitTestParser, "parse", lambda _: ParseResult()),
        patch.object(ManifestLoader, "write_manifest_for_partial_parse"),
        patch("dbt.parser.manifest._get_doc_blocks", lambda *_: []),
    ):
        yield


@contextmanager
def _without_needless_checks() -> Iterator[None]:
    with (
        # The project's YAML is checked against dbt's schemas by each test that runs plain dbt.
        patch.object(dbtClassMixin, "validate", lambda *_: None),
        # Each line of the log would search the whole environment for secrets to hide.
        patch.object(functions, "env_secrets", cache(env_secrets)),
        # Each result with no rows would make a table anew, with a parser of dates.
        patch.object(agate_helper, "empty_table", cache(agate_helper.empty_table)),
        # Only dbt's own developers read this summary.
        patch.object(Linker, "get_graph_summary", lambda *_: {}),
    ):
        yield


@contextmanager
def _keeping_templates(folder: Path) -> Iterator[None]:
    """Give dbt's macros Jinja's cache of bytecode, which Jinja uses only for named files."""
    kept = jinja2.FileSystemBytecodeCache(str(folder))
    compiled: dict[str, CodeType] = {}

    def compile_once(environment: jinja2.Environment, source: Any, *more: Any) -> CodeType:
        if more:
            return jinja2.Environment.compile(environment, source, *more)  # type: ignore[no-any-return]
        # dbt's kinds of environment compile the same text differently.
        name = f"{type(environment).__name__} {source}"
        # Other templates, such as the profile's, can hold a user's text, so they stay in memory.
        if not _MACRO.match(str(source)):
            if name not in compiled:
                compiled[name] = jinja2.Environment.compile(environment, source)
            return compiled[name]
        bucket = jinja2.bccache.Bucket(environment, kept.get_cache_key(name), "")
        with suppress(OSError):
            kept.load_bytecode(bucket)
        if bucket.code is None:
            bucket.code = jinja2.Environment.compile(environment, source)
            with suppress(OSError):
                kept.dump_bytecode(bucket)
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
