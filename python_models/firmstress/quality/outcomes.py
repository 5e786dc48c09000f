"""Attributes a check's failing rows to vintages, and applies tolerances and waivers."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
from great_expectations.core import ExpectationValidationResult

from firmstress.quality.suites import VINTAGE, columns_read

_MOST_EXAMPLES = 5


def outcomes(
    result: ExpectationValidationResult,
    frame: pd.DataFrame,
    shown: Sequence[str],
    waivers: pd.DataFrame,
) -> Iterator[dict[str, Any]]:
    """Yield a check's outcome in each vintage that had something to check.

    `frame` has the rows that meet the check's `row_condition`.
    """
    config = result.expectation_config
    assert config is not None
    if "unexpected_count" not in result.result:
        comments = [] if result.success else list(waivers["comment"])
        yield {"passed": bool(result.success), "checked_rows": len(frame)} | _waived(comments)
        return

    failing = frame.loc[result.result.get("unexpected_index_list") or []]
    # Other checks skip missing values, so a column that is all missing has not passed them.
    is_given = frame[columns_read(config.kwargs)].notna()
    skipped = config.kwargs.get("ignore_row_if")
    needs_all = skipped in ("either_value_is_missing", "any_value_is_missing")
    is_checked = is_given.all(axis="columns") if needs_all else is_given.any(axis="columns")
    is_checked |= config.type.endswith("be_null") or skipped in ("neither", "never")
    checked = frame.loc[is_checked | frame.index.isin(failing.index), VINTAGE]

    for key, count in checked.fillna(-1).value_counts().sort_index().items():
        vintage = None if key == -1 else int(float(str(key)))
        own = failing[failing[VINTAGE].fillna(-1) == key]
        # Rows with no vintage are often all faulty, so they are weighed against the whole table.
        tolerated = 1e-9 + max(
            (1 - config.kwargs.get("mostly", 1)) * (len(checked) if vintage is None else count),
            (config.meta or {}).get("tolerated_rows", 0),
        )
        unwaived, comments = _apply(waivers, own)
        passed = len(own) <= tolerated
        yield {
            "vintage": vintage,
            "passed": passed,
            "checked_rows": count,
            "failing_rows": len(own),
            **_waived(comments if not passed and len(unwaived) <= tolerated else []),
            **_examples(unwaived if len(unwaived) else own, shown),
        }


def _apply(waivers: pd.DataFrame, failing: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Apply waivers: return the failing rows that none covers, and the comments of those used."""
    comments = []
    for waiver in waivers.to_dict("records") if len(failing) else []:
        is_covered = pd.Series(True, index=failing.index)
        for field, column in (("vintage", VINTAGE), ("firm_id", "firm_id")):
            if pd.notna(waiver[field]):
                is_covered &= failing.get(column) == waiver[field]
        if is_covered.any():
            failing = failing[~is_covered]
            comments.append(waiver["comment"])
    return failing, comments


def _waived(comments: Sequence[str]) -> dict[str, Any]:
    return {
        "is_waived": bool(comments),
        "waiver_comment": "; ".join(dict.fromkeys(comments)) or None,
    }


def _examples(failing: pd.DataFrame, shown: Sequence[str]) -> dict[str, str]:
    columns = list(dict.fromkeys(shown))
    if failing.empty or not columns:
        return {}
    first = failing[columns].sort_values(columns).head(_MOST_EXAMPLES)
    rows = [{name: _text(cell) for name, cell in row.items()} for row in first.to_dict("records")]
    return {
        "example": ", ".join(
            f"{name} {cell}" for name, cell in rows[0].items() if cell is not None
        ),
        "examples": json.dumps(rows, ensure_ascii=False),
    }


def _text(cell: Any) -> str | None:
    if pd.isna(cell):
        return None
    if isinstance(cell, pd.Timestamp):
        return cell.date().isoformat()
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1e4 <= abs(cell) < 1e15 else f"{cell:.5g}"
    return str(cell)
