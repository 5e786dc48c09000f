"""Keeps the results of vintages that have not changed since the last build."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import great_expectations as gx
import pandas as pd

from firmstress import __version__
from firmstress.quality.outcomes import VINTAGE

Rows = list[dict[str, Any]]
# A row passes these whatever the other rows hold.
_ROW_CHECKS = {
    f"expect_column_values_to_{kind}"
    for kind in ("be_between", "be_in_set", "not_be_in_set", "be_null", "not_be_null")
}


def validate_changes(
    suite: gx.ExpectationSuite,
    frame: pd.DataFrame,
    validate: Callable[[gx.ExpectationSuite, pd.DataFrame], Rows],
    cache: Path,
    rules: str,
) -> Rows:
    """Checks of single rows run on new and changed vintages only. Others see the whole table."""
    # Rows with no vintage are weighed against all others.
    if frame.empty or frame[VINTAGE].isna().any():
        return validate(suite, frame)
    rules = hashlib.sha256(f"{__version__}{rules}".encode()).hexdigest()
    hashes = pd.util.hash_pandas_object(frame, index=False).groupby(frame[VINTAGE])
    keys = {vintage: f"{rules} {len(own)} {own.to_numpy().sum()}" for vintage, own in hashes}
    known: dict[str, Rows] = {}
    with suppress(OSError, ValueError):
        known = json.loads(cache.read_bytes())

    changed = [vintage for vintage, key in keys.items() if key not in known]
    if changed:
        found = validate(_part(suite, True), frame[frame[VINTAGE].isin(changed)])
        known |= {keys[v]: [row for row in found if row["vintage"] == v] for v in changed}
        with suppress(OSError):
            cache.parent.mkdir(parents=True, exist_ok=True)
            cache.write_text(json.dumps({key: known[key] for key in keys.values()}))
    whole = _part(suite, False)
    rows = validate(whole, frame) if whole.expectations else []
    return rows + [row for key in keys.values() for row in known[key]]


def _part(suite: gx.ExpectationSuite, by_row: bool) -> gx.ExpectationSuite:
    part = gx.ExpectationSuite(suite.name, meta=suite.meta)
    part.expectations = [
        e for e in suite.expectations if (e.expectation_type in _ROW_CHECKS) == by_row
    ]
    return part
