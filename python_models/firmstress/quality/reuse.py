"""Validates a few vintages at a time, and keeps the results of those that have not changed."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import great_expectations as gx
from duckdb import DuckDBPyRelation
from great_expectations.expectations.expectation import Expectation

from firmstress import __version__
from firmstress.quality.outcomes import VINTAGE
from firmstress.quality.suites import part_of
from firmstress.warehouse.frames import digest, sum_of_hashes

Rows = list[dict[str, Any]]
# A row passes these whatever the other rows hold.
_ROW_CHECKS = {
    f"expect_column_values_to_{kind}"
    for kind in ("be_between", "be_in_set", "not_be_in_set", "be_null", "not_be_null")
}
# Great Expectations takes about 250 bytes for each.
_ROWS_AT_ONCE = 5_000_000


def validate_changes(
    suite: gx.ExpectationSuite,
    rows: DuckDBPyRelation,
    validate: Callable[[gx.ExpectationSuite, DuckDBPyRelation], Rows],
    cache: Path,
    rules: str,
) -> Rows:
    """Validate `rows` against `suite`, reusing the cached results of what has not changed.

    Checks that a vintage passes by itself run on new and changed vintages only. Others see the
    whole table, unless none of it has changed.
    """
    by_vintage = [_is_by_vintage(each, suite) for each in suite.expectations]
    versions = [__version__, gx.__version__]
    rules = digest(versions, rules, by_vintage, rows.columns, list(map(str, rows.types)))
    summary = f'"{VINTAGE}", {sum_of_hashes(rows.columns)}, count(*)'
    hashed = rows.aggregate(summary, f'"{VINTAGE}"').order("1").fetchall()
    keys = {vintage: digest(rules, vintage, total) for vintage, total, _ in hashed}
    whole_key = digest(rules, keys)
    # Rows with no vintage are weighed against all others.
    is_split = bool(keys) and None not in keys
    keys = keys if is_split else {}
    known: dict[str, Rows] = {}
    with suppress(OSError, ValueError):
        known = json.loads(cache.read_bytes())

    sizes = {v: size for v, _, size in hashed if is_split and keys[v] not in known}
    for changed in _batches(sizes):
        part = rows.filter(f'"{VINTAGE}" in ({", ".join(map(str, changed))})')
        found = validate(_part(suite, True), part)
        known |= {keys[v]: [row for row in found if row["vintage"] == v] for v in changed}
    if whole_key not in known:
        whole = _part(suite, False) if is_split else suite
        known[whole_key] = validate(whole, rows) if whole.expectations else []
    current = {key: known[key] for key in (whole_key, *keys.values())}
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        cache.write_text(json.dumps(current), encoding="utf-8")
    return [row for each in current.values() for row in each]


def _is_by_vintage(expectation: Expectation, suite: gx.ExpectationSuite) -> bool:
    if expectation.expectation_type != "expect_compound_columns_to_be_unique":
        return expectation.expectation_type in _ROW_CHECKS
    # A key that holds the vintage can repeat only within one.
    meta = suite.meta or {}
    filed = set(expectation.configuration.kwargs["column_list"]) - set(meta.get("derived", {}))
    return meta.get("vintage") in filed


def _batches(sizes: Mapping[int, int]) -> Iterator[list[int]]:
    batch: list[int] = []
    for vintage, size in sizes.items():
        if batch and sum(sizes[each] for each in batch) + size > _ROWS_AT_ONCE:
            yield batch
            batch = []
        batch.append(vintage)
    if batch:
        yield batch


def _part(suite: gx.ExpectationSuite, by_vintage: bool) -> gx.ExpectationSuite:
    return part_of(suite, lambda each: _is_by_vintage(each, suite) == by_vintage)
