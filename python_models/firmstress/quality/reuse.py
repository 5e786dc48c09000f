"""Validates a few vintages at a time, and keeps the results of those that have not changed."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyRelation

from firmstress import __version__
from firmstress.quality.suites import ROW_CHECKS, VINTAGE, Check, Suite, columns_read
from firmstress.warehouse.frames import digest, sum_of_hashes

Rows = list[dict[str, Any]]
# Great Expectations takes about 250 bytes for each.
_ROWS_AT_ONCE = 2_000_000
_VERSIONS = (__version__, version("great-expectations"))


def validate_changes(
    suite: Suite,
    rows: DuckDBPyRelation,
    validate: Callable[[Suite, DuckDBPyRelation], Rows],
    cache: Path,
    rules: str,
) -> Rows:
    """Validate `rows` against `suite`, reusing the cached results of what has not changed.

    Checks that a vintage passes by itself run on new and changed vintages only. Others see the
    whole table, unless none of it has changed.
    """
    by_vintage = [_is_by_vintage(each, suite) for each in suite.checks]
    rules = digest(_VERSIONS, rules, by_vintage, rows.columns, list(map(str, rows.types)))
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
        known[whole_key] = validate(whole, rows) if whole.checks else []
    current = {key: known[key] for key in (whole_key, *keys.values())}
    with suppress(OSError):
        cache.parent.mkdir(parents=True, exist_ok=True)
        cache.write_text(json.dumps(current), encoding="utf-8")
    return [row for each in current.values() for row in each]


def _is_by_vintage(check: Check, suite: Suite) -> bool:
    if check["type"] != "expect_compound_columns_to_be_unique":
        return check["type"] in ROW_CHECKS
    # A key that holds the vintage, give or take a fixed number, can repeat only within one.
    filed = set(columns_read(check["kwargs"])) - set(suite.meta.get("derived", {}))
    return re.sub(r" [-+] \d+$", "", str(suite.meta.get("vintage"))) in filed


def _batches(sizes: Mapping[int, int]) -> Iterator[list[int]]:
    batch: list[int] = []
    for vintage, size in sizes.items():
        if batch and sum(sizes[each] for each in batch) + size > _ROWS_AT_ONCE:
            yield batch
            batch = []
        batch.append(vintage)
    if batch:
        yield batch


def _part(suite: Suite, by_vintage: bool) -> Suite:
    return suite.part(lambda each: _is_by_vintage(each, suite) == by_vintage)
