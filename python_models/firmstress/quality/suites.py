"""Makes a suite's file into Great Expectations' objects."""

from collections.abc import Callable
from numbers import Real
from pathlib import Path

import great_expectations as gx
from great_expectations.exceptions.exceptions import GreatExpectationsError
from great_expectations.expectations.expectation import Expectation
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from firmstress.warehouse.suites import invalid_suite, read_suite

# Great Expectations takes anything in `meta`.
_OUR_FIELDS: dict[str, tuple[type, str]] = {
    "show": (list, "a list of columns"),
    "derived": (dict, "names with their SQL"),
    "tolerated_rows": (Real, "a number"),
}


def load_suite(path: Path) -> gx.ExpectationSuite:
    written = read_suite(path)
    try:
        # Given plain dictionaries, a suite logs the ones it cannot build and runs without them.
        expectations = [
            ExpectationConfiguration(**each).to_domain_obj()
            for each in written.pop("expectations", [])
        ]
        suite = gx.ExpectationSuite(expectations=expectations, **written)
        for meta in (suite.meta, *(each.meta or {} for each in suite.expectations)):
            for name, (kind, wanted) in _OUR_FIELDS.items():
                if name in meta and not isinstance(meta[name], kind):
                    raise TypeError(f"meta.{name} must be {wanted}")
        return suite
    except (GreatExpectationsError, TypeError, ValueError) as failure:
        raise invalid_suite(path, failure) from None


def part_of(
    suite: gx.ExpectationSuite, is_wanted: Callable[[Expectation], bool]
) -> gx.ExpectationSuite:
    part = gx.ExpectationSuite(suite.name, suite_parameters=suite.suite_parameters, meta=suite.meta)
    part.expectations = list(filter(is_wanted, suite.expectations))
    return part
