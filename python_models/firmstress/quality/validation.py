"""Validates each guarded table once."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from firmstress.quality.reuse import validate_changes
from firmstress.quality.suites import VINTAGE, Check, Suite, columns_read
from firmstress.warehouse import second_process
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.suites import blaming_the_suite, check_waivers, suite_paths

_SCHEMA = pa.schema(
    {
        "vintage": pa.int32(),
        "layer": pa.string(),
        "expectation": pa.string(),
        "severity": pa.string(),
        "passed": pa.bool_(),
        "checked_rows": pa.int64(),
        "failing_rows": pa.int64(),
        "is_waived": pa.bool_(),
        "waiver_comment": pa.string(),
        "example": pa.string(),
        "examples": pa.string(),
        "owner": pa.string(),
        "reason": pa.string(),
        "remedy": pa.string(),
    }
)


def check_layer(
    layer: str, tables: Mapping[str, DuckDBPyRelation], waivers: pd.DataFrame, settings: Settings
) -> pa.Table:
    """Run a layer's suites: a row per expectation and vintage that had something to check."""

    def validate(suite: Suite, rows: DuckDBPyRelation) -> list[dict[str, Any]]:
        judge = "firmstress.quality.judging:judge"
        return list(second_process.call(judge, suite, rows.to_arrow_table(), waivers))

    if len(waivers):
        check_waivers(waivers.to_dict("records"), settings)
    rows, waived = [], repr(waivers.to_dict("list"))
    for table, path in suite_paths(layer, settings).items():
        whole = Suite.read(path)
        suite = whole.part(lambda each: not _is_of_the_columns(each))
        cache = Path(settings.out) / "cache" / f"{layer}-{table}.json"
        rules = path.read_text(encoding="utf-8") + waived
        with blaming_the_suite(path):
            checked = _checked_columns(tables[table], suite)
            rows += validate_changes(suite, checked, validate, cache, rules)
        if (of_columns := whole.part(_is_of_the_columns)).checks:
            rows += validate(of_columns, tables[table].limit(0))
    return pa.Table.from_pylist([row | {"layer": layer} for row in rows], _SCHEMA)


def _is_of_the_columns(check: Check) -> bool:
    """Whether a check is about the table's list of columns, and so must see them all."""
    return bool(check["type"].startswith("expect_table_column"))


def _checked_columns(table: DuckDBPyRelation, suite: Suite) -> DuckDBPyRelation:
    """Select the columns that a suite reads and each row's vintage, so only they leave DuckDB."""
    derived = suite.meta.get("derived", {})
    names = set(suite.meta.get("show", []))
    for each in suite.checks:
        names |= {*columns_read(each["kwargs"]), *each["meta"].get("show", [])}
        if condition := each["kwargs"].get("row_condition"):
            names |= set(re.findall(r"\w+", str(condition))) & {*table.columns, *derived}
    expressions = {name: derived.get(name, f'"{name}"') for name in sorted(names)}
    expressions[VINTAGE] = f"cast({suite.meta.get('vintage', 'null')} as integer)"
    return table.project(", ".join(f'{sql} as "{name}"' for name, sql in expressions.items()))
