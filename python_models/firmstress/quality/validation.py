"""Validates each guarded table once."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import great_expectations as gx
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from great_expectations.core import ExpectationValidationResult
from great_expectations.core.batch_definition import BatchDefinition
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.exceptions.exceptions import GreatExpectationsError
from great_expectations.expectations.expectation import (
    ColumnMapExpectation,
    Expectation,
    MulticolumnMapExpectation,
)
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from firmstress.quality.outcomes import VINTAGE, columns_read, outcomes
from firmstress.quality.reuse import validate_changes
from firmstress.quality.suites import load_suite, part_of
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.suites import check_waivers, invalid_suite, suite_paths

_EVERY_ROW = {"result_format": "COMPLETE", "partial_unexpected_count": 0}
_ALWAYS_GIVEN = "_row"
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

    if len(waivers):
        check_waivers(waivers.to_dict("records"), settings)
    rows = []
    for table, path in suite_paths(layer, settings).items():
        whole = load_suite(path)
        suite = part_of(whole, lambda each: not _is_of_the_columns(each))
        checked = _checked_columns(tables[table], suite, path)
        validate = partial(_validate, batches, layer, table, path, waivers)
        cache = Path(settings.out) / "cache" / f"{layer}-{table}.json"
        rules = path.read_text(encoding="utf-8") + waivers.to_csv()
        try:
            rows += validate_changes(suite, checked, validate, cache, rules)
            if (of_columns := part_of(whole, _is_of_the_columns)).expectations:
                rows += validate(of_columns, tables[table].limit(0))
        except GreatExpectationsError as failure:
            raise invalid_suite(path, failure) from None
        # A cast in the suite's own SQL fails only on reaching the row.
        except duckdb.ConversionException as failure:
            raise _misfit(path, failure) from None
    return pa.Table.from_pylist(rows, _SCHEMA)


def _is_of_the_columns(check: Expectation) -> bool:
    """Whether a check is about the table's list of columns, and so must see them all."""
    return check.expectation_type.startswith("expect_table_column")


def _validate(
    batches: BatchDefinition[Any],
    layer: str,
    table: str,
    path: Path,
    waivers: pd.DataFrame,
    suite: gx.ExpectationSuite,
    checked: DuckDBPyRelation,
) -> list[dict[str, Any]]:
    frame = checked.to_arrow_table().to_pandas(date_as_object=False)
    suite = part_of(suite, lambda each: _has_something_to_check(each, frame))
    if not suite.expectations:
        return []
    batch = batches.get_batch({"dataframe": frame})
    results = batch.validate(
        suite, result_format=_EVERY_ROW, expectation_parameters=suite.suite_parameters
    )
    rows = []
    for result in results.results:
        assert result.expectation_config is not None
        meta = result.expectation_config.meta or {}
        described = {
            "layer": layer,
            "expectation": f"{table}.{meta['name']}",
            "severity": result.expectation_config.severity.value,
            "owner": meta.get("owner", ""),
            "reason": meta.get("reason", ""),
            "remedy": meta.get("remedy", ""),
        }
        _refuse_if_raised(result, path)
        own_waivers = waivers[waivers["expectation"] == described["expectation"]]
        shown = [*(suite.meta or {}).get("show", []), *meta.get("show", [])]
        meant = _rows_meant(batches, frame, result.expectation_config)
        rows += [described | each for each in outcomes(result, meant, shown, own_waivers)]
    return rows


def _has_something_to_check(check: Expectation, frame: pd.DataFrame) -> bool:
    """Whether a check could have an outcome. Each that runs costs some 15 ms, even on no rows."""
    if not isinstance(check, ColumnMapExpectation | MulticolumnMapExpectation):
        return True
    if isinstance(check, ColumnMapExpectation) and not check.expectation_type.endswith("be_null"):
        return bool(frame[check.column].notna().any())
    return not frame.empty


def _rows_meant(
    batches: BatchDefinition[Any], frame: pd.DataFrame, check: ExpectationConfiguration
) -> pd.DataFrame:
    """The rows that meet a check's `row_condition`. No other row may dilute its tolerance."""
    if not check.kwargs.get("row_condition"):
        return frame
    # A result lists only the failing rows, so this asks for what fails on every row.
    condition = {name: check.kwargs.get(name) for name in ("row_condition", "condition_parser")}
    probe = ExpectationConfiguration(
        "expect_column_values_to_be_null", {"column": _ALWAYS_GIVEN, **condition}
    )
    batch = batches.get_batch({"dataframe": frame.assign(**{_ALWAYS_GIVEN: True})})
    found = batch.validate(probe.to_domain_obj(), result_format=_EVERY_ROW)
    return frame[frame.index.isin(found.result["unexpected_index_list"])]


def _checked_columns(
    table: DuckDBPyRelation, suite: gx.ExpectationSuite, path: Path
) -> DuckDBPyRelation:
    """Select the columns that a suite reads and each row's vintage, so only they leave DuckDB."""
    meta = suite.meta or {}
    derived = meta.get("derived", {})
    names = set(meta.get("show", []))
    for each in suite.expectations:
        names |= {*columns_read(each.configuration.kwargs), *(each.meta or {}).get("show", [])}
        condition = str(each.configuration.kwargs.get("row_condition") or "")
        names |= set(re.findall(r"\w+", condition)) & {*table.columns, *derived}
    expressions = {name: derived.get(name, f'"{name}"') for name in sorted(names)}
    expressions[VINTAGE] = f"cast({meta.get('vintage', 'null')} as integer)"
    try:
        selected = table.project(
            ", ".join(f'{sql} as "{name}"' for name, sql in expressions.items())
        )
        # A relation is lazy, and may show its faults only when it runs.
        selected.limit(0).fetchall()
    except (duckdb.BinderException, duckdb.ParserException, duckdb.CatalogException) as failure:
        raise _misfit(path, failure) from None
    return selected


def _misfit(path: Path, failure: duckdb.Error) -> UserError:
    cause = str(failure).splitlines()[0]
    return UserError(f"{path} does not fit its table: {cause} Correct the suite.")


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
