"""Shortens dbt's making of a template's context, of which a first build makes a thousand."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

from dbt.clients.jinja import MacroGenerator
from dbt.context.configured import ConfiguredContext
from dbt.context.macros import MacroNamespace, MacroNamespaceBuilder
from dbt.context.manifest import ManifestContext
from dbt.contracts.graph.nodes import Macro


@contextmanager
def with_quicker_contexts() -> Iterator[None]:
    """Have dbt put the same macros in a context a package at a time, and not one by one."""
    usual = ManifestContext.to_dict

    def to_dict(context: ManifestContext) -> Any:
        if not isinstance(context.namespace, MacroNamespace):
            return usual(context)
        names = ConfiguredContext.to_dict(context)
        for each in reversed(list(context.namespace._search_order())):
            names.update(each)
        return names

    with (
        patch.object(MacroNamespaceBuilder, "add_macros", _add_package),
        patch.object(ManifestContext, "to_dict", to_dict),
    ):
        yield


def _add_package(builder: MacroNamespaceBuilder, macros: Iterable[Macro], names: Any) -> None:
    shared, bound = {"context": names, "node": builder.node, "stack": builder.thread_ctx}, {}
    for macro in macros:
        bound[macro.name] = each = object.__new__(MacroGenerator)
        each.__dict__ = shared.copy()
        each.macro = macro
    if not bound:
        return
    if (package := macro.package_name) in builder.internal_package_names:
        builder.internal_packages[package] = bound
        return
    builder.packages[package] = bound
    if package == builder.search_package:
        builder.locals |= bound
    elif package == builder.root_package:
        builder.globals |= bound
