"""Has Great Expectations judge a table's rows. It runs in the second process, if there is one."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import great_expectations as gx
import pandas as pd
import pyarrow as pa
from great_expectations.core import ExpectationValidationResult
from great_expectations.core.batch_definition import BatchDefinition
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.exceptions.exceptions import GreatExpectationsError
from great_expectations.execution_engine import pandas_execution_engine
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from firmstress.quality.outcomes import outcomes
from firmstress.quality.suites import ROW_CHECKS, Suite
from firmstress.warehouse.errors import UserError
from firmstress.warehouse.suites import invalid_suite

_EVERY_ROW = {"result_format": "COMPLETE", "partial_unexpected_count": 0}
_ALWAYS_GIVEN = "_row"
_OF_VALUES = {
    *ROW_CHECKS,
    "expect_column_values_to_be_unique",
    "expect_compound_columns_to_be_unique",
}


def judge(suite: Suite, rows: pa.Table, waivers: pd.DataFrame) -> list[dict[str, Any]]:
    """A row for each of the suite's checks and each vintage in which it had something to check."""
    frame = rows.to_pandas(date_as_object=False)
    try:
        results = _results(suite, frame)
    except GreatExpectationsError as failure:
        raise invalid_suite(suite.path, failure) from None
    found = []
    for result in results:
        config = result.expectation_config
        assert config is not None
        meta = config.meta or {}
        described = {
            "expectation": f"{suite.path.stem}.{meta['name']}",
            "severity": config.severity.value,
            **{name: meta.get(name, "") for name in ("owner", "reason", "remedy")},
        }
        _refuse_if_raised(result, suite.path)
        own_waivers = waivers[waivers["expectation"] == described["expectation"]]
        shown = [*suite.meta.get("show", []), *meta.get("show", [])]
        meant = _rows_meant(frame, config)
        found += [described | each for each in outcomes(result, meant, shown, own_waivers)]
    return found


@cache
def _batches() -> BatchDefinition[Any]:
    """What hands a data frame to Great Expectations."""
    # Below this size it hashes each frame, for a fingerprint that nothing here reads.
    pandas_execution_engine.HASH_THRESHOLD = 0
    context = gx.get_context(
        mode="ephemeral",
        project_config=DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            analytics_enabled=False,
            progress_bars=ProgressBarsConfig(globally=False),
        ),
    )
    asset = context.data_sources.add_pandas("tables").add_dataframe_asset("table")
    return asset.add_batch_definition_whole_dataframe("rows")


def _results(suite: Suite, frame: pd.DataFrame) -> list[ExpectationValidationResult]:
    try:
        # Given plain dictionaries, a suite logs the ones it cannot build and runs without them.
        built = [ExpectationConfiguration(**each).to_domain_obj() for each in suite.checks]
        wanted = gx.ExpectationSuite(**suite.fields)
    except (TypeError, ValueError) as failure:
        raise invalid_suite(suite.path, failure) from None
    pairs = zip(built, suite.checks, strict=True)
    wanted.expectations = [each for each, check in pairs if _has_something_to_check(check, frame)]
    if not wanted.expectations:
        return []
    batch, parameters = _batches().get_batch({"dataframe": frame}), wanted.suite_parameters
    found = batch.validate(wanted, result_format=_EVERY_ROW, expectation_parameters=parameters)
    return list(found.results)


def _has_something_to_check(check: Mapping[str, Any], frame: pd.DataFrame) -> bool:
    """Whether a check could have an outcome. Each that runs costs some 15 ms, even on no rows."""
    if check["type"] not in _OF_VALUES:
        return True
    if check["type"].endswith("be_null") or "column_list" in check["kwargs"]:
        return not frame.empty
    return bool(frame[check["kwargs"]["column"]].notna().any())


def _rows_meant(frame: pd.DataFrame, check: ExpectationConfiguration) -> pd.DataFrame:
    """The rows that meet a check's `row_condition`. No other row may dilute its tolerance."""
    if not check.kwargs.get("row_condition"):
        return frame
    # A result lists only the failing rows, so this asks for what fails on every row.
    condition = {name: check.kwargs.get(name) for name in ("row_condition", "condition_parser")}
    probe = ExpectationConfiguration(
        "expect_column_values_to_be_null", {"column": _ALWAYS_GIVEN, **condition}
    )
    batch = _batches().get_batch({"dataframe": frame.assign(**{_ALWAYS_GIVEN: True})})
    found = batch.validate(probe.to_domain_obj(), result_format=_EVERY_ROW)
    return frame[frame.index.isin(found.result["unexpected_index_list"])]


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
