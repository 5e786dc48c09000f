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
    return is_project and "firmstress" in _read_vars(folder)


class _Loader(yaml.SafeLoader):
    """Names the setting of a value that has the look of a date or number, but is none."""

    _setting: str | None = None

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        outer = self._setting
        for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
            self._setting = str(key.value)
            self.construct_object(value, deep=True)
        self._setting = outer
        return super().construct_mapping(node, deep)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        # PyYAML lets through whatever Python raises for the value.
        except (ValueError, LookupError, AttributeError):
            if self._setting is None:
                raise yaml.YAMLError(f"{node.value!r} is no setting") from None
            cause = (
                "there is no such day or time. Set it to be a date such as 2024-12-31."
                if node.tag.endswith(":timestamp")
                else f"it is no valid {node.tag.rpartition(':')[2]}. Correct it, or quote it."
            )
            raise UserError(f"Setting '{self._setting}' cannot be {node.value}: {cause}") from None


def _read_vars(folder: Path) -> dict[str, Any]:
    path = folder / "dbt_project.yml"
    try:
        written = yaml.load(path.read_text(encoding="utf-8"), _Loader)
    except UserError as problem:
        raise UserError(f"{path}: {problem}") from None
    except UnicodeError:
        raise UserError(f"{path} is not valid UTF-8. Save it again as UTF-8.") from None
    except yaml.YAMLError as failure:
        cause = " ".join(str(failure).split())
        raise UserError(f"{path} is not valid YAML: {cause}. Correct it.") from None
    return _by_name(_by_name(written, str(path)).get("vars"), f"{path}: 'vars'")


def _by_name(written: Any, where: str) -> dict[str, Any]:
    if written and not isinstance(written, dict):
        raise UserError(
            f"{where} cannot be {written!r}. Write names and values with a space after each colon."
        )
    return {str(name): value for name, value in (written or {}).items()}


def _users_project() -> Path:
    if not Path("dbt_project.yml").is_file() or Path.cwd().samefile(project_dir()):
        raise UserError(
            "Source 'models' reads the models of your own dbt project. Run this in that project's "
            "folder, after adding firmstress to its packages.yml and running `dbt deps`."
        )
    return Path.cwd()


def _project_vars(project: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """Read a project's vars: those that are surely ours, and those other packages may share."""
    top_level = _read_vars(project)
    where = f"{project / 'dbt_project.yml'}: 'firmstress'"
    scoped = _by_name(top_level.pop("firmstress", None), where)
    # Only dbt can work out a value that is a template.
    top_level, scoped = (
        {name: value for name, value in each.items() if "{{" not in str(value)}
        for each in (top_level, scoped)
    )
    return (top_level | scoped, {}) if project == project_dir() else (scoped, top_level)


def _parse_vars(text: str) -> dict[str, Any]:
    try:
        parsed = yaml.load(text, _Loader) or {}
    except yaml.YAMLError:
        parsed = None
    if not isinstance(parsed, dict):
        raise UserError(
            f"--vars cannot be {text!r}. Write names and values with a space after each colon, "
            'such as "{tax_rate: 0.35, seed: 7}".'
        )
    return _by_name(parsed, "--vars")
