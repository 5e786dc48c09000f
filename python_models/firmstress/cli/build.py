"""`firmstress build`: `dbt build` from any folder, with one plain message when it fails."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import yaml

from firmstress.cli.imports import import_during_checks, is_likely_to_fit
from firmstress.cli.progress import Progress
from firmstress.cli.requests import read_request
from firmstress.cli.sharing import OUT_OF_MEMORY
from firmstress.intake import Log, find_files, match_headers
from firmstress.results.tables import copying_database_ahead
from firmstress.run.lineage import PUBLISHING
from firmstress.warehouse import second_process
from firmstress.warehouse.drafts import drafts_folder
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.folders import (
    check_warehouse,
    claim,
    damaged_warehouse,
    keep_demo_from_real_results,
    release,
)
from firmstress.warehouse.manifests import MANIFEST, Manifest
from firmstress.warehouse.memory import share_freed_memory
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.threads import switch_threads_sooner
from firmstress.warehouse.workers import check_cluster

_FOLDER_SETTINGS = ("data", "out", "expectations", "frozen_models")
_SELECTING = ("--select", "-s", "--selector", "--exclude", "--indirect-selection", "--threads")
# Of dbt's JSON files, only that of the run's results differs between builds of the bundled project.
_QUICKER = ("--no-write-json", "--use-fast-test-edges")
_PREPARING = "firmstress.cli.imports:prepare_second_process"
_LAST_HOOK = "firmstress-on-run-end-0"
_REPORTING_MODEL = "staging_reports"
_WAREHOUSE = "warehouse.duckdb"
_Listener = Callable[[Any], None]


def build(flags: Mapping[str, str | None], vars_yaml: str, dbt_args: Sequence[str]) -> int:
    """Check the settings and inputs, run dbt, print the summary and return the exit code."""
    if any(word.split("=")[0] == "--vars" for word in dbt_args):
        raise UserError("--vars after -- would replace every other setting. Put it before the --.")
    project, given, settings = read_request(flags, vars_yaml)
    if settings.threads == 1:
        second_process.stop()
    share_freed_memory(settings.threads)
    switch_threads_sooner()
    requested = dict(given)
    for name in _FOLDER_SETTINGS:
        if (folder := getattr(settings, name)) is not None:
            requested[name] = str(Path(folder).absolute())
    out = Path(requested["out"])

    # A folder that is not there has nothing to put in order, and a bad request must not make one.
    if out.is_dir():
        claim(out)
    try:
        _check_before_dbt(settings)
        claim(out)
        check_warehouse(out / _WAREHOUSE)
        with ExitStack() as beside:
            before_models: list[Callable[[], object]] = []
            listeners: list[_Listener] = []
            if settings.threads > 1:
                if not dbt_args and is_likely_to_fit(settings):
                    listeners.append(import_during_checks)
                    # If this fails, the model `source_files` tries again and says why.
                    before_models.append(second_process.begin(_PREPARING, settings))
                if " ".join(dbt_args).replace("=", " ") == "--selector scenarios":
                    # Until dbt has started, imports keep both cores busy.
                    before_models.append(partial(beside.enter_context, copying_database_ahead(out)))
            print(_run_dbt(project, requested, out, dbt_args, before_models, listeners))
    finally:
        release(out)
    return 0


def _check_before_dbt(settings: Settings) -> None:
    """Find the faults that dbt would, but only after starting up and touching the warehouse."""
    keep_demo_from_real_results(settings)
    if settings.data is not None:
        with duckdb.connect() as session:
            files = find_files(session, Path(settings.data), settings)
            match_headers(session, files, settings, log := Log())
        if log.problems:
            log.refuse("`firmstress check` lists all problems, and proposes a column map.")
        log.stop_on_problems()
    check_cluster(settings)


def _run_dbt(
    project: Path,
    requested: Mapping[str, Any],
    out: Path,
    dbt_args: Sequence[str],
    before_models: Sequence[Callable[[], object]],
    listeners: Sequence[_Listener],
) -> str:
    """Run `dbt build` and return what to say of its results, or stop with a plain message.

    The `before_models` are called between dbt's start and its first model.
    """
    # The environment would override the project's own switch.
    os.environ["DBT_SEND_ANONYMOUS_USAGE_STATS"] = "false"
    from dbt.artifacts.schemas.run import RunExecutionResult
    from dbt.cli.main import dbtRunner

    from firmstress.cli.dbt_start import prepared

    options = {
        "--project-dir": project,
        "--target-path": out / "target",
        "--log-path": out / "logs",
        "--log-level": "none",
        "--log-level-file": "debug",
        "--vars": yaml.safe_dump({**requested, "out": _as_plain_text(str(out))}),
    }
    if project == project_dir():
        options["--profiles-dir"] = project
    words = [str(word) for option in options.items() for word in option]
    is_plain = project == project_dir() and _only_select(dbt_args)
    before, summary = Manifest.read(out / MANIFEST), _Summary()
    with prepared(words) if is_plain else nullcontext() as parsed, Progress() as progress:
        for step in before_models:
            step()
        # Unit tests test the code, not the data.
        words = ["build", *words, "--exclude-resource-type", "unit_test", *dbt_args]
        words += _QUICKER if is_plain else ()
        outcome = dbtRunner(parsed, [progress.listen, summary.listen, *listeners]).invoke(words)
    if is_plain and isinstance(outcome.result, RunExecutionResult):
        outcome.result.write(str(out / "target" / "run_results.json"))

    results = outcome.result.results if isinstance(outcome.result, RunExecutionResult) else []
    built = {result.node.name for result in results if result.status == "success"}
    if outcome.success:
        passed = "The selected models passed, and are in the warehouse."
        return summary.text if PUBLISHING in built else f"{passed} {_unpublished(built, out)}"
    failures = [
        f"{result.node.name}: {result.message}"
        for result in results
        if result.status in ("error", "fail")
    ] or [str(outcome.exception)]
    messages = [_plain(failure, out) for failure in failures]
    # A user's own model or test can fail after publishing.
    is_published = Manifest.read(out / MANIFEST) != before
    ending = f"The results were published to {out}." if is_published else _unpublished(built, out)
    raise UserError("\n".join([*dict.fromkeys(messages), ending]))


class _Summary:
    """The summary that the project's last hook logs."""

    text = ""

    def listen(self, event: Any) -> None:
        if event.info.name == "JinjaLogInfo" and event.data.node_info.node_name == _LAST_HOOK:
            self.text = "\n" + event.data.msg.strip()


def _only_select(dbt_args: Sequence[str]) -> bool:
    """Whether dbt is asked for nothing that could change how it parses or logs."""
    return all(word.split("=")[0] in _SELECTING for word in dbt_args if word.startswith("-"))


def _as_plain_text(text: str) -> str:
    """Quote a var that holds Jinja's marks, since the profile would run it as a template."""
    return f"{{{{ {json.dumps(text, ensure_ascii=False)} }}}}" if "{" in text else text


def _unpublished(built: set[str], out: Path) -> str:
    reports = f" The quality reports are in {out / drafts_folder(out)}."
    return "Nothing was published." + (reports if _REPORTING_MODEL in built else "")


def _plain(failure: str, out: Path) -> str:
    if damage := re.search(r"Corrupt database file.*", failure):
        return damaged_warehouse(out / _WAREHOUSE, damage[0])
    if OUT_OF_MEMORY in failure:
        return (
            f"{failure.partition(':')[0]} needs more memory than DuckDB may take. Raise the "
            "setting 'duckdb_memory_gb', or lower 'threads'."
        )
    ours = re.search(r"Invalid Input Error: firmstress: (.*)", failure, flags=re.DOTALL)
    if ours is None:
        return f"{failure}\nThe full log is {out / 'logs' / 'dbt.log'}."
    return "\n".join(line.strip() for line in ours[1].splitlines())
