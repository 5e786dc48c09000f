"""A suite of checks as it is written, before Great Expectations builds it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any, Self

from firmstress.warehouse.suites import invalid_suite, read_suite

Check = Mapping[str, Any]

VINTAGE = "_vintage"
# A row passes these whatever the other rows hold.
ROW_CHECKS = {
    f"expect_column_values_to_{kind}"
    for kind in ("be_between", "be_in_set", "not_be_in_set", "be_null", "not_be_null")
}
# Great Expectations takes anything in `meta`.
_OUR_FIELDS: dict[str, tuple[type, str]] = {
    "show": (list, "a list of columns"),
    "derived": (dict, "names with their SQL"),
    "tolerated_rows": (Real, "a number"),
}


@dataclass(frozen=True)
class Suite:
    path: Path
    checks: Sequence[Check]
    # All of the file but its checks.
    fields: Mapping[str, Any]

    @classmethod
    def read(cls, path: Path) -> Self:
        fields = read_suite(path)
        suite = cls(path, fields.pop("expectations", []), fields)
        try:
            for each in suite.checks:
                if not (isinstance(each.get("type"), str) and isinstance(each.get("kwargs"), dict)):
                    raise TypeError(f"check '{each['meta']['name']}' needs a type and kwargs")
                columns_read(each["kwargs"])
            for meta in (dict(suite.meta), *(each["meta"] for each in suite.checks)):
                for name, (kind, wanted) in _OUR_FIELDS.items():
                    if name in meta and not isinstance(meta[name], kind):
                        raise TypeError(f"meta.{name} must be {wanted}")
        except (TypeError, ValueError) as failure:
            raise invalid_suite(path, failure) from None
        return suite

    @property
    def meta(self) -> Mapping[str, Any]:
        return self.fields.get("meta") or {}

    def part(self, is_wanted: Callable[[Check], bool]) -> Self:
        return replace(self, checks=list(filter(is_wanted, self.checks)))


def columns_read(kwargs: Mapping[str, Any]) -> list[str]:
    """The columns that a check's arguments name."""
    single = [kwargs[key] for key in ("column", "column_A", "column_B") if key in kwargs]
    names = [*single, *kwargs.get("column_list", [])]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"the names of columns must be text, and not {names}")
    return names
