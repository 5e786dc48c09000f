"""Keeps the results of vintages that have not changed since the last build."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import great_expectations as gx
from duckdb import DuckDBPyRelation

from firmstress import __version__
from firmstress.frames import digest, sum_of_hashes
from firmstress.quality.outcomes import VINTAGE

Rows = list[dict[str, Any]]
# A row passes these whatever the other rows hold.
_ROW_CHECKS = {
    f"expect_column_values_to_{kind}"
    for kind in ("be_between", "be_in_set", "not_be_in_set", "be_null", "not_be_null")
}


def validate_changes(
    suite: gx.ExpectationSuite,
    rows: DuckDBPyRelation,
    validate: Callable[[gx.ExpectationSuite, DuckDBPyRelation], Rows],
    cache: Path,
    rules: str,
) -> Rows:
    """Checks of single rows run on new and changed vintages only. Others see the whole table,
    unless none of it has changed."""
    rules = digest(__version__, rules, rows.columns, list(map(str, rows.types)))
    hashed = rows.aggregate(f'"{VINTAGE}", {sum_of_hashes(rows.columns)}', f'"{VINTAGE}"')
    keys = {
        vintage: digest(rules, vintage, total) for vintage, total in hashed.order("1").fetchall()
    }
    whole_key = digest(rules, keys)
    # Rows with no vintage are weighed against all others.
    is_split = bool(keys) and None not in keys
    keys = keys if is_split else {}
    known: dict[str, Rows] = {}
    with suppress(OSError, ValueError):
        known = json.loads(cache.read_bytes())

    if changed := [vintage for vintage, key in keys.items() if key not in known]:
        part = rows.filter(f'"{VINTAGE}" in ({", ".join(map(str, changed))})')
        found = validate(_part(suite, True), part)
        known |= {keys[v]: [row for row in found if row["vintage"] == v] for v in changed}
    if whole_key not in known:
        whole = _part(suite, False) if is_split else suite
        known[whole_key] = validate(whole, rows) if whole.expectations else []
    current = {key: known[key] for key in (whole_key, *keys.values())}
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        cache.write_text(json.dumps(current))
    return [row for each in current.values() for row in each]


def _part(suite: gx.ExpectationSuite, by_row: bool) -> gx.ExpectationSuite:
    part = gx.ExpectationSuite(suite.name, meta=suite.meta)
    part.expectations = [
        e for e in suite.expectations if (e.expectation_type in _ROW_CHECKS) == by_row
    ]
    return part
