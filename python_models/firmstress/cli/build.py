"""`firmstress build`: `dbt build` from any folder, with one plain message when it fails."""

import os
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import duckdb
import yaml

from firmstress.cli.summary import summarise
from firmstress.errors import UserError
from firmstress.inputs import describe_files, find_files
from firmstress.project import project_dir
from firmstress.settings import Settings

_FOLDER_SETTINGS = ("data", "out", "expectations")
_PUBLISHING_MODEL = "published_marts"


def build(flags: Mapping[str, str | None], vars_yaml: str, dbt_args: Sequence[str]) -> int:
    if any(word.split("=")[0] == "--vars" for word in dbt_args):
        raise UserError("--vars after -- would replace every other setting. Put it before the --.")
    requested = _project_vars() | _parse_vars(vars_yaml)
    requested |= {name: value for name, value in flags.items() if value is not None}
    settings = Settings.from_vars(requested)
    for name in _FOLDER_SETTINGS:
        if (folder := getattr(settings, name)) is not None:
            requested[name] = str(Path(folder).expanduser().absolute())
    out = Path(requested["out"])

    # dbt would find the same faults, but only after starting up and touching the warehouse.
    if settings.data is not None:
        with duckdb.connect() as session:
            describe_files(session, find_files(settings.source, Path(settings.data).expanduser()))
    _check_output_folder(out)

    if _PUBLISHING_MODEL in _run_dbt(requested, out, dbt_args):
        print(summarise(out / "marts"))
    else:
        print(f"Nothing was published. The selected models are in {out / 'warehouse.duckdb'}.")
    return 0


def _project_vars() -> dict[str, Any]:
    project = yaml.safe_load((project_dir() / "dbt_project.yml").read_text(encoding="utf-8"))
    declared = dict(project.get("vars") or {})
    scoped: dict[str, Any] = declared.pop("firmstress", {})
    return declared | scoped


def _parse_vars(text: str) -> dict[str, Any]:
    try:
        parsed = yaml.safe_load(text) or {}
    except yaml.YAMLError:
        parsed = None
    if not isinstance(parsed, dict):
        raise UserError(
            f"--vars cannot be {text!r}. Write names and values with a space after each colon, "
            "such as '{tax_rate: 0.35, seed: 7}'."
        )
    return parsed


def _check_output_folder(out: Path) -> None:
    warehouse = out / "warehouse.duckdb"
    try:
        out.mkdir(parents=True, exist_ok=True)
        duckdb.connect(warehouse).close()
    except (OSError, duckdb.IOException) as failure:
        if "lock" in str(failure).replace(str(out), ""):
            raise UserError(
                f"{warehouse} is open in another program or build. Close it there, and point "
                f"BI tools at {out / 'marts'} instead."
            ) from None
        raise UserError(f"Cannot write to {out}: {failure}. Choose another --out.") from None


def _run_dbt(requested: Mapping[str, Any], out: Path, dbt_args: Sequence[str]) -> set[str]:
    """The names of the models and tests that ran."""
    # The environment would override the project's own switch.
    os.environ["DBT_SEND_ANONYMOUS_USAGE_STATS"] = "false"
    from dbt.artifacts.schemas.run import RunExecutionResult
    from dbt.cli.main import dbtRunner

    project, log_folder = project_dir(), out / "logs"
    options = {
        "--project-dir": project,
        "--profiles-dir": project / "profiles",
        "--target-path": out / "target",
        "--log-path": log_folder,
        "--log-level": "none",
        # They test the code, not the data.
        "--exclude-resource-type": "unit_test",
        "--vars": yaml.safe_dump(dict(requested)),
    }
    words = [str(word) for option in options.items() for word in option]
    outcome = dbtRunner(callbacks=[_show_progress]).invoke(["build", *words, *dbt_args])
    if sys.stderr.isatty():
        print("\r\033[K", end="", file=sys.stderr)

    results = outcome.result.results if isinstance(outcome.result, RunExecutionResult) else []
    if outcome.success:
        return {result.node.name for result in results}
    failures = [
        f"{result.node.name}: {result.message}"
        for result in results
        if result.status in ("error", "fail")
    ] or [str(outcome.exception)]
    messages = [_plain(failure, log_folder / "dbt.log") for failure in failures]
    raise UserError("\n".join([*dict.fromkeys(messages), "Nothing was published."]))


def _plain(failure: str, log: Path) -> str:
    ours = re.search(r"Invalid Input Error: firmstress: (.*)", failure, flags=re.DOTALL)
    if ours is None:
        return f"{failure}\nThe full log is {log}."
    return "\n".join(line.strip() for line in ours[1].splitlines())


def _show_progress(event: Any) -> None:
    if event.info.name != "LogStartLine":
        return
    line = f"[{event.data.index}/{event.data.total}] {event.data.node_info.node_name}"
    if sys.stderr.isatty():
        print(f"\r\033[K{line}", end="", file=sys.stderr, flush=True)
    else:
        print(line, flush=True)
