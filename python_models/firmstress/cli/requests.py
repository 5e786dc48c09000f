"""Works out which project and settings a command line asks for."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.project import project_dir
from firmstress.warehouse.settings import Settings


class Request(NamedTuple):
    project: Path
    # What the command line itself set.
    given: dict[str, Any]
    settings: Settings


def read_request(flags: Mapping[str, str | None], vars_yaml: str) -> Request:
    given = _parse_vars(vars_yaml) | {name: v for name, v in flags.items() if v is not None}
    is_own = given.get("source") == "models" or _imports_firmstress(Path.cwd())
    project = _users_project() if is_own else project_dir()
    declared, shared = _project_vars(project)
    return Request(project, given, Settings.from_vars(declared | given, shared))


def _imports_firmstress(folder: Path) -> bool:
    """Whether this is a project like the one that `firmstress init` writes."""
    is_project = (folder / "dbt_project.yml").is_file() and not folder.samefile(project_dir())
    return is_project and "firmstress" in (_read_project(folder).get("vars") or {})


def _read_project(folder: Path) -> dict[str, Any]:
    path = folder / "dbt_project.yml"
    try:
        return dict(yaml.safe_load(path.read_text(encoding="utf-8")) or {})
    except (yaml.YAMLError, TypeError, ValueError) as failure:
        raise UserError(f"{path} is not valid YAML: {failure}. Correct it.") from None


def _users_project() -> Path:
    if not Path("dbt_project.yml").is_file() or Path.cwd().samefile(project_dir()):
        raise UserError(
            "Source 'models' reads the models of your own dbt project. Run this in that project's "
            "folder, after adding firmstress to its packages.yml and running `dbt deps`."
        )
    return Path.cwd()


def _project_vars(project: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """Read a project's vars: those that are surely ours, and those other packages may share."""
    written = _read_project(project)
    top_level = dict(written.get("vars") or {})
    scoped = top_level.pop("firmstress", None) or {}
    # Only dbt can work out a value that is a template.
    top_level, scoped = (
        {name: value for name, value in each.items() if "{{" not in str(value)}
        for each in (top_level, scoped)
    )
    return (top_level | scoped, {}) if project == project_dir() else (scoped, top_level)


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
