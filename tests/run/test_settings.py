import pytest

from firmstress.warehouse.errors import UserError
from firmstress.warehouse.settings import Settings


def test_a_source_sets_defaults_that_the_user_can_override():
    requested = {"source": "us_listed", "data": "."}
    assert Settings.from_vars(requested).test_from_year == 2012
    assert Settings.from_vars(requested | {"test_from_year": 2015}).test_from_year == 2015
    assert Settings.from_vars({"data": "."}).source == "files"


def test_other_packages_vars_are_ignored_unless_they_are_near_misses():
    assert Settings.from_vars({}, shared={"tax_rate": 0.3, "start_date": "x"}).tax_rate == 0.3
    with pytest.raises(UserError, match="Did you mean 'tax_rate'"):
        Settings.from_vars({}, shared={"tax_rat": 0.3})
