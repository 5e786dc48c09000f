"""Validates each table once, then attributes the failing rows to vintages."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import duckdb
import great_expectations as gx
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from great_expectations.core import ExpectationValidationResult
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)

from firmstress.errors import UserError
from firmstress.quality.suites import load_suite, suite_paths
from firmstress.settings import Settings

_VINTAGE = "_vintage"
_EXAMPLE = "_example"
_SCHEMA = pa.schema(
    {
        "vintage": pa.int32(),
        "layer": pa.string(),
        "expectation": pa.string(),
        "severity": pa.string(),
        "passed": pa.bool_(),
        "checked_rows": pa.int64(),
        "failing_rows": pa.int64(),
        "example": pa.string(),
        "reason": pa.string(),
        "remedy": pa.string(),
    }
)


def check_layer(layer: str, tables: Mapping[str, DuckDBPyRelation], settings: Settings) -> pa.Table:
    """A row per expectation and vintage in which it had something to check."""
    context = gx.get_context(
        mode="ephemeral",
        project_config=DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            analytics_enabled=False,
            progress_bars=ProgressBarsConfig(globally=False),
        ),
    )
    asset = context.data_sources.add_pandas(layer).add_dataframe_asset(layer)
    batches = asset.add_batch_definition_whole_dataframe(layer)

    rows = []
    for table, path in suite_paths(layer, settings).items():
        suite = load_suite(path)
        frame = _checked_columns(tables[table], suite, path)
        results = batches.get_batch({"dataframe": frame}).validate(
            suite, result_format={"result_format": "COMPLETE", "partial_unexpected_count": 0}
        )
        for result in results.results:
            assert result.expectation_config is not None
            meta = result.expectation_config.meta or {}
            described = {
                "layer": layer,
                "expectation": f"{table}.{meta['name']}",
                "severity": result.expectation_config.severity.value,
                "reason": meta.get("reason", ""),
                "remedy": meta.get("remedy", ""),
            }
            _refuse_if_raised(result, path)
            rows += [described | outcome for outcome in _outcomes(result, frame)]
    return pa.Table.from_pylist(rows, _SCHEMA)


def _checked_columns(
    table: DuckDBPyRelation, suite: gx.ExpectationSuite, path: Path
) -> pd.DataFrame:
    """Only what the suite reads leaves DuckDB."""
    meta = suite.meta or {}
    derived = meta.get("derived", {})
    names = {
        name for each in suite.expectations for name in _columns_read(each.configuration.kwargs)
    }
    expressions = {name: derived.get(name, f'"{name}"') for name in sorted(names)}
    expressions[_VINTAGE] = f"cast({meta.get('vintage', 'null')} as integer)"
    for position, part in enumerate(meta.get("example", [])):
        expressions[f"{_EXAMPLE}{position}"] = part
    try:
        selected = table.project(
            ", ".join(f'{sql} as "{name}"' for name, sql in expressions.items())
        )
        frame: pd.DataFrame = selected.to_arrow_table().to_pandas(date_as_object=False)
    except (duckdb.BinderException, duckdb.ParserException, duckdb.CatalogException) as failure:
        cause = str(failure).splitlines()[0]
        raise UserError(f"{path} does not fit its table: {cause} Correct the suite.") from None
    return frame


def _columns_read(kwargs: Mapping[str, Any]) -> list[str]:
    single = [kwargs[key] for key in ("column", "column_A", "column_B") if key in kwargs]
    return single + list(kwargs.get("column_list", []))


def _refuse_if_raised(result: ExpectationValidationResult, path: Path) -> None:
    # Great Expectations reports a check that crashed as a mere failure, with the cause nested.
    info = result.exception_info or {}
    for cause in [info, *info.values()]:
        if hasattr(cause, "get") and cause.get("raised_exception"):
            assert result.expectation_config is not None
            raise UserError(
                f"{path}: check '{result.expectation_config.meta['name']}' could not run: "
                f"{cause.get('exception_message')}. Correct the suite."
            )


def _outcomes(result: ExpectationValidationResult, frame: pd.DataFrame) -> Iterator[dict[str, Any]]:
    assert result.expectation_config is not None
    kwargs = result.expectation_config.kwargs
    if "unexpected_count" not in result.result:
        yield {"passed": bool(result.success), "checked_rows": len(frame)}
        return

    # Other checks skip missing values, so a column that is all missing has not passed them.
    is_checked = frame[_columns_read(kwargs)].notna().any(axis="columns")
    if result.expectation_config.type.endswith("be_null"):
        is_checked[:] = True
    is_failing = frame.index.isin(result.result.get("unexpected_index_list") or [])
    rows = frame.assign(_failing=is_failing)[is_checked | is_failing]
    tolerance = 1 - kwargs.get("mostly", 1)
    for vintage, group in rows.groupby(_VINTAGE, dropna=False):
        failing = group[group["_failing"]]
        # Rows with no vintage are often all faulty, so they are weighed against the whole table.
        has_vintage = pd.notna(vintage)
        weighed_against = len(group) if has_vintage else len(rows)
        yield {
            "vintage": int(group[_VINTAGE].iloc[0]) if has_vintage else None,
            "passed": len(failing) <= tolerance * weighed_against + 1e-9,
            "checked_rows": len(group),
            "failing_rows": len(failing),
            "example": _first_example(failing),
        }


def _first_example(failing: pd.DataFrame) -> str | None:
    parts = failing.filter(like=_EXAMPLE)
    if parts.empty:
        return None
    first = parts.sort_values(list(parts.columns)).astype(object).iloc[0].dropna()
    return ":".join(map(str, first))
