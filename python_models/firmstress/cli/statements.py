"""Keeps the statements that dbt renders for each model, so that a later build need only run them.

Rendering takes longer than most statements take on a small panel.
"""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar

from dbt.artifacts.resources.types import NodeType
from dbt.artifacts.schemas.results import RunStatus
from dbt.contracts.graph.manifest import Manifest
from dbt.contracts.graph.nodes import ModelNode
from dbt.task.build import BuildTask
from dbt.task.run import ModelRunner
from dbt_common.exceptions import DbtRuntimeError

from firmstress.cli.sharing import alone_if_short

_JINJA = re.compile(r"{#.*?#}|({{.*?}}|{%.*?%})", re.DOTALL)
# What a template can learn of one call of dbt, or of the warehouse.
_OF_THE_CALL = {
    *("adapter", "env_var", "flags", "invocation_args_dict", "invocation_id", "load_relation"),
    *("modules", "run_query", "run_started_at", "selected_resources", "statement", "target", "var"),
}
# It queries a seed's file, which is part of the code.
_OF_THE_CODE = "account_names"


@contextmanager
def keeping_statements(path: Path) -> Iterator[None]:
    """Have `dbt build` run the statements kept in `path`, and add there those that it renders."""
    kept: dict[str, dict[str, str]] = {}
    with suppress(OSError, ValueError):
        kept = json.loads(path.read_bytes())
    _Runner.kept = dict(kept)
    BuildTask.RUNNER_MAP[NodeType.Model] = _Runner
    try:
        yield
    finally:
        BuildTask.RUNNER_MAP[NodeType.Model] = ModelRunner
    if _Runner.kept != kept:
        with suppress(OSError):
            write_at_once(path, json.dumps(_Runner.kept).encode())


def write_at_once(path: Path, content: bytes) -> None:
    """Write a file so that a build in another process reads all of it or none."""
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_bytes(content)
    draft.replace(path)


def renders_alike(model: ModelNode, manifest: Manifest) -> bool:
    """Whether the code alone decides a model's statements."""
    if model.config.pre_hook or model.config.post_hook:
        return False
    words: set[str] = {_OF_THE_CODE}
    waiting = [model.raw_code] if model.language == "sql" else []
    while waiting:
        new = set(re.findall(r"\w+", " ".join(_JINJA.findall(waiting.pop())))) - words
        words |= new
        macros = (manifest.macros.get(f"macro.firmstress.{word}") for word in new)
        waiting += [macro.macro_sql for macro in macros if macro]
    return not words & _OF_THE_CALL


class _Runner(ModelRunner):
    """dbt's runner of a model, without the rendering if its statements are kept."""

    kept: ClassVar[dict[str, dict[str, str]]] = {}

    def get_node_representation(self) -> str:
        # For the log, dbt would build and quote the relation twice more.
        return f"{self.node.schema}.{self.node.alias}"

    def compile(self, manifest: Manifest) -> Any:
        return self.node if self.node.name in self.kept else super().compile(manifest)

    def execute(self, model: ModelNode, manifest: Manifest) -> Any:
        return alone_if_short(lambda: self._build(model, manifest), self._roll_back)

    def _roll_back(self) -> None:
        # The statements begin a transaction of their own, unless Python failed before them.
        with suppress(DbtRuntimeError):
            self.adapter.add_query("rollback", auto_begin=False)

    def _build(self, model: ModelNode, manifest: Manifest) -> Any:
        if model.name not in self.kept:
            result = super().execute(model, manifest)  # type: ignore[no-untyped-call]
            is_usual = "sql" in self._rendered and not self.config.args.FULL_REFRESH
            if is_usual and renders_alike(model, manifest):
                self.kept[model.name] = self._rendered
            return result
        statements = self.kept[model.name]
        sql = statements["sql"]
        if "plan" in statements:
            _, cursor = self.adapter.add_query(statements["plan"], auto_begin=False)
            sql = sql.replace("@planned", cursor.fetchall()[0][0], 1)
        if "python" in statements:
            self.adapter.submit_python_job({"alias": model.alias}, statements["python"])
        self.adapter.add_query(sql, auto_begin=False)
        # The templates that are still rendered ask dbt's cache whether a relation exists.
        kind = model.config.materialized.removeprefix("firmstress_")
        self.adapter.cache_added(self.adapter.Relation.create_from(self.config, model, type=kind))
        return self._build_run_result(model, 0, RunStatus.Success, [], "OK")  # type: ignore[no-untyped-call]

    def _materialization_relations(self, result: Any, model: ModelNode) -> Any:
        self._rendered = {key: str(each) for key, each in result.items() if key != "relations"}
        return super()._materialization_relations(result, model)
