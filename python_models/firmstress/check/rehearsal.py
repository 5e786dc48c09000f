"""Runs the project's first models in memory, since dbt takes longer to start than they take to run.

They are the build's own files, so the two cannot come to differ.
"""

import re
import runpy
from collections.abc import Callable
from functools import cache
from typing import Any

import duckdb
import jinja2
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from firmstress.intake.accounts import ACCOUNTS
from firmstress.intake.tables import literal
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.project import project_dir

_MACRO = re.compile(r"{%-? macro (\w+)\(.*?{%-? endmacro -?%}", re.DOTALL)
# The suites are judged apart, and the other two only order a build's steps.
_NOT_RUN = ("staging_gate", "core_gate", "run_consistency")


class Rehearsal:
    """Builds each model when it is first asked for. It stands in for `dbt` in Python models."""

    def __init__(self, session: DuckDBPyConnection) -> None:
        self._session = session
        self._built: set[str] = set()
        for name in _NOT_RUN:
            self.put(name, session.sql("select true as is_passed"))
        root = project_dir()
        self._files = {path.stem: path for path in root.glob("seeds/*.csv")} | {
            path.stem: path
            for suffix in ("sql", "py")
            for path in root.glob(f"models/**/*.{suffix}")
        }
        self._environment = jinja2.Environment(
            extensions=["jinja2.ext.do"], undefined=jinja2.StrictUndefined
        )
        names: dict[str, Any] = {name: self._macro(name) for name in _macros()}
        names |= {"ref": self._table, "config": self.config, "return": _give_back}
        names["account_names"] = _account_names
        self._environment.globals |= names | {"firmstress": names, "execute": True}

    def ref(self, name: str) -> DuckDBPyRelation:
        return self._session.table(self._table(name))

    def config(self, **_: Any) -> str:
        return ""

    def sql(self, query: str) -> DuckDBPyRelation:
        """Run a query, which may `ref` any model."""
        return self._session.sql(self._environment.from_string(query).render())

    def put(self, name: str, rows: Any) -> None:
        """Give a model these rows, which are a relation or an Arrow table."""
        relation = rows if isinstance(rows, DuckDBPyRelation) else self._session.from_arrow(rows)
        relation.create(name)
        self._built.add(name)

    def _table(self, name: str) -> str:
        if name not in self._built:
            path = self._files[name]
            if path.suffix == ".py":
                self.put(name, runpy.run_path(str(path))["model"](self, self._session))
            elif path.suffix == ".csv":
                self._create(name, f"from read_csv({literal(str(path))})")
            else:
                template = self._environment.from_string(path.read_text(encoding="utf-8"))
                self._create(name, template.render(), is_view=path.parent.name == "input")
        return name

    def _create(self, name: str, query: str, is_view: bool = False) -> None:
        try:
            self._session.execute(f"create {'view' if is_view else 'table'} {name} as {query}")
        except duckdb.InvalidInputException as failure:
            if "firmstress: " not in str(failure):
                raise
            raise UserError(str(failure).partition("firmstress: ")[2]) from None
        self._built.add(name)

    def _macro(self, name: str) -> Callable[..., Any]:
        @cache
        def compiled() -> Any:
            return getattr(self._environment.from_string(_macros()[name]).module, name)

        def call(*arguments: Any, **named: Any) -> Any:
            try:
                return compiled()(*arguments, **named)
            except _ReturnError as returned:
                return returned.args[0]

        return call


class _ReturnError(Exception):
    """Carries the value of a macro's `return`, as in dbt."""


def _give_back(value: Any) -> None:
    raise _ReturnError(value)


def _account_names(kind: str | None = None) -> list[str]:
    return [name for name, account in ACCOUNTS.items() if kind in (None, account["kind"])]


@cache
def _macros() -> dict[str, str]:
    texts = (path.read_text(encoding="utf-8") for path in project_dir().glob("macros/*.sql"))
    return {found[1]: found[0] for text in texts for found in _MACRO.finditer(text)}
