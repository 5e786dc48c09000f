"""What a table can be made from: settings, files and code, each as a named value."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pyarrow as pa

from firmstress.warehouse.frames import digest
from firmstress.warehouse.rules import (
    SETTINGS_OF_SCENARIOS,
    SETTINGS_OF_THE_WORK,
    code_digest,
    history_digest,
)
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.suites import LAYERS, suite_paths

INPUTS, SCENARIO_FILES, FROZEN_MODELS = "inputs", "scenario files", "frozen models"
_OF_FILES = (INPUTS, SCENARIO_FILES, FROZEN_MODELS)
CODE, SUITES = "code", "suites of checks"
# What the `scenarios` selector lets change, since no model outside it reads them.
OF_SCENARIOS = SETTINGS_OF_SCENARIOS | {SCENARIO_FILES, SUITES}
_SCENARIO_INPUTS = ("scenarios", "fed_scenarios")

Rows = Iterable[Mapping[str, Any]]


class Fact(NamedTuple):
    name: str
    # As JSON.
    value: str


Facts = frozenset[Fact]


def with_rules(settings: Settings) -> pa.Table:
    """The row of the `settings` model, with digests of the code and suites that it runs under."""
    paths = [path for layer in LAYERS for path in suite_paths(layer, settings).values()]
    suites = digest([path.read_bytes() for path in paths])
    row = settings.to_table().append_column("code_digest", [[code_digest()]])
    row = row.append_column("history_digest", [[history_digest(settings)]])
    return row.append_column("suites_digest", [[suites]])


def of_settings(rows: Rows) -> Facts:
    """The facts in the row of the `settings` model."""
    (row,) = rows
    chosen = {k: v for k, v in json.loads(row["as_json"]).items() if k not in SETTINGS_OF_THE_WORK}
    return _facts(chosen | {CODE: row["code_digest"], SUITES: row["suites_digest"]})


def of_files(rows: Rows) -> Facts:
    """The facts in the rows of `source_files`."""
    files: dict[str, dict[str, str]] = {INPUTS: {}, SCENARIO_FILES: {}}
    for row in rows:
        if row["sha256"]:
            kind = SCENARIO_FILES if row["input_name"] in _SCENARIO_INPUTS else INPUTS
            files[kind][row["source_file"]] = row["sha256"]
    return _facts(files)


def of_frozen_models(rows: Rows) -> Facts:
    """The facts in the rows of `pd_frozen`."""
    return _facts({FROZEN_MODELS: {row["source_file"]: row["sha256"] for row in rows}})


def difference(stale: Facts, now: Mapping[str, str]) -> str:
    """How one of a table's facts differs from this build's, as words to follow the table's name."""
    # A setting comes first, since it can be why the files differ.
    then = min(stale, key=lambda fact: (fact.name in _OF_FILES, fact))
    if then.name in _OF_FILES:
        files, current = json.loads(then.value), json.loads(now[then.name])
        changed = min(name for name in files | current if files.get(name) != current.get(name))
        return f"was built from other {then.name}: {changed} is new, changed or gone since"
    if then.name == SUITES:
        return "was built under other suites of checks"
    if then.name == CODE or then.name not in now:
        return "was built by another version of the code"
    return f"was built with {then.name} {then.value}, and this build has {now[then.name]}"


def _facts(values: Mapping[str, Any]) -> Facts:
    return frozenset(Fact(name, json.dumps(each, sort_keys=True)) for name, each in values.items())
