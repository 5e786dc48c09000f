"""Makes a suite's file into Great Expectations' objects."""

from pathlib import Path

import great_expectations as gx
from great_expectations.exceptions.exceptions import GreatExpectationsError
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration

from firmstress.warehouse.suites import invalid_suite, read_suite


def load_suite(path: Path) -> gx.ExpectationSuite:
    written = read_suite(path)
    try:
        # Given plain dictionaries, a suite logs the ones it cannot build and runs without them.
        expectations = [
            ExpectationConfiguration(**each).to_domain_obj()
            for each in written.pop("expectations", [])
        ]
        return gx.ExpectationSuite(expectations=expectations, **written)
    except (GreatExpectationsError, TypeError, ValueError) as failure:
        raise invalid_suite(path, failure) from None
