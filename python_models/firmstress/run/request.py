"""What this call of dbt was asked for, and whether the warehouse answers to it."""

import json
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import yaml
from duckdb import DuckDBPyConnection

from firmstress.intake import Origin, find_files
from firmstress.intake.finding import UNRECOGNISED
from firmstress.intake.manifest import fingerprint
from firmstress.run import facts
from firmstress.run.facts import Facts
from firmstress.run.frozen import read_frozen_files
from firmstress.run.lineage import PUBLISHING, Lineage, Node, Step
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.frames import digest
from firmstress.warehouse.manifests import REPORT, WORKBOOK, published, refuse_to_replace
from firmstress.warehouse.settings import Settings

_READERS = {
    "settings": facts.of_settings,
    "source_files": facts.of_files,
    "pd_frozen": facts.of_frozen_models,
}


class Request:
    """Reads `run_request` and `run_log`, which hooks write whatever models are selected."""

    def __init__(self, session: DuckDBPyConnection, this: Any) -> None:
        """`this` is `dbt.this` of any private model, since the tables are in its schema."""
        self._session, self._schema = session, f'"{this.database}"."{this.schema}"'
        (request,) = self._rows("run_request")
        self._invocation = request["invocation"]
        self.settings = Settings.from_vars(*yaml.safe_load(request["as_yaml"]))
        self._nodes = {name: Node(**node) for name, node in json.loads(request["nodes"]).items()}

    def refuse_a_mix(self) -> None:
        """Stop unless all that publishing needs is of this request's inputs and settings."""
        self._refuse_stale(to_be_built=[])

    def refuse_early(self) -> None:
        """Stop now if this build is to publish, and a stale table or a user's file forbids it."""
        selected = [name for name, node in self._nodes.items() if node.is_selected]
        if PUBLISHING in selected:
            self._refuse_stale(selected)
            out, workbook = Path(self.settings.out), [WORKBOOK] * self.settings.workbook
            refuse_to_replace(out, [REPORT, *workbook], published(out).files)

    @property
    def inputs(self) -> str:
        """A digest of the inputs, without the scenarios."""
        return digest(dict(self._current)[facts.INPUTS])

    @property
    def builds(self) -> dict[str, str]:
        """The call of dbt that last built each model. A view adds those of what it reads."""
        calls = {row["model"]: row["invocation"] for row in self._log}

        def of(name: str) -> str:
            node = self._nodes.get(name)
            read = sorted(node.parents) if node and node.is_view else []
            return " ".join([calls.get(name, ""), *map(of, read)])

        return {name: of(name) for name in calls}

    def _refuse_stale(self, to_be_built: list[str]) -> None:
        steps = [Step(row["model"], row["checksum"], self._found(row)) for row in self._log]
        if stale := Lineage(self._nodes, steps).first_stale(self._current, to_be_built):
            raise UserError(
                f"Publishing would mix two runs, since {stale}. Run a whole build, with no "
                "selector and not by `dbt retry`."
            )

    @cached_property
    def _log(self) -> list[dict[str, Any]]:
        return sorted(self._rows("run_log"), key=lambda row: row["step"])

    def _found(self, step: Mapping[str, Any]) -> Facts:
        read = _READERS.get(step["model"])
        # Another version of the model may have logged other columns.
        if read is None or step["checksum"] != self._nodes[step["model"]].checksum:
            return frozenset()
        return read(json.loads(step["found"] or "[]"))

    @cached_property
    def _current(self) -> Facts:
        return (
            facts.of_settings(facts.with_rules(self.settings).to_pylist())
            | facts.of_frozen_models(read_frozen_files(self.settings).to_pylist())
            | self._current_files()
        )

    def _current_files(self) -> Facts:
        listings = [row for row in self._log if row["model"] == "source_files"]
        listed = json.loads(listings[-1]["found"] or "[]") if listings else []
        is_fresh = bool(listings) and listings[-1]["invocation"] == self._invocation
        # The demo's files follow from its settings.
        if is_fresh or self.settings.source == "demo":
            return facts.of_files(listed)
        origins = [Origin(*map(row.get, Origin._fields)) for row in listed if row["is_model"]]
        if self.settings.data:
            origins += find_files(self._session, Path(self.settings.data), self.settings)
        return facts.of_files(
            origin._asdict() | {"sha256": fingerprint(self._session, origin)}
            for origin in origins
            if origin.input_name != UNRECOGNISED
        )

    def _rows(self, table: str) -> list[dict[str, Any]]:
        return list(self._session.sql(f"from {self._schema}.{table}").to_arrow_table().to_pylist())
